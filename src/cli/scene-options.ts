import type { Command } from "commander";
import { InputError, type KeyPath } from "../language/input-error.ts";
import { DEFAULTS } from "../scene/defaults.ts";
import { KINDS } from "../scene/kinds.ts";
import { RUN_KINDS, type Scene } from "../scene/scene.ts";
import { LENGTH } from "../scene/schema.ts";
import { EQUATION_OPTIONS } from "./equation-options.ts";
import { addFigureOptions, commaList, figureFlagOf, figureOfOptions } from "./figure-options.ts";
import {
  addKeyOption,
  type Flags,
  type KeyOption,
  last,
  longFlag,
  numberOrText,
  numeric,
  oneOrList,
  pair,
  parts,
  points,
  quantity,
  readOptions,
  switchOrNumbers,
  unbracketed,
} from "./key-options.ts";

function size(texts: readonly string[]): unknown {
  const sides = parts(last(texts).replace(/(?<=\d)\s*[x×]\s*(?=\d)/i, ",")).map(numberOrText);
  return sides.length === 1 ? sides[0] : sides;
}

const exact = (texts: readonly string[]): unknown => quantity(last(texts));
const startOf = (text: string): unknown => oneOrList(commaList(unbracketed(text)));

const center = (texts: readonly string[]): unknown =>
  /^[^,]*[ij]\s*$/.test(last(texts)) ? points([last(texts)])[0] : pair(texts);

function params(texts: readonly string[]): unknown {
  const assignments = texts.flatMap((text) => text.split(/,(?=[^,=]*=)/));
  return Object.fromEntries(
    assignments.map((assignment) => {
      const [, name, value] = /^([^=]*)=(.*)$/s.exec(assignment) ?? [];
      if (value !== undefined) return [name.trim(), quantity(value)];
      throw new InputError(`expected NAME=VALUE, such as alpha=0.9, but got "${assignment}"`, ["params"]);
    }),
  );
}

const OPTIONS: Record<
  Exclude<
    keyof Scene,
    "version" | "figure" | "panels" | "sweep" | "name" | "methods" | "problems" | "starts" | "label" | "table"
  >,
  KeyOption
> = {
  f: { short: "f", value: "formula", help: 'the problem, such as "z^3-1"; twice for a real system', read: oneOrList },
  method: { short: "m", value: "name", help: "a method of the catalogue" },
  steps: { value: "text", help: "a method of your own; separate steps with ;", read: (texts) => texts.join("\n") },
  map: { value: "formula", help: "a map to iterate, instead of a problem and a method", read: oneOrList },
  params: { short: "p", value: "name=value", help: "a parameter; repeat for more", read: params },
  x: { short: "x", value: "low,high", help: "the horizontal range (default: fits the roots)", read: pair },
  y: { short: "y", value: "low,high", help: "the vertical range", read: pair },
  center: { value: "x,y", help: "the middle of the view, instead of the ranges", read: center },
  width: { value: "number", help: "the width of the view" },
  size: { value: "n|WxH", help: "samples", read: size },
  grid: { value: "name", help: "inclusive or centers" },
  maxIter: { value: "n", help: "the iteration limit", read: numeric },
  tol: { value: "number", help: "the tolerance of the stop rule", read: exact },
  stop: { value: "rule", help: "root, step, residual or either" },
  rootRadius: { value: "number", help: "how near a root a stopped orbit must be (default: 10 tol)", read: exact },
  escapeRadius: { value: "number", help: "an orbit beyond it has escaped (default: none)", read: numeric },
  roots: {
    value: "x,y;x,y",
    help: "the only roots that count, in order",
    read: (texts) => (last(texts) === "auto" ? "auto" : points(texts)),
  },
  dividedDifference: { value: "name", help: "symmetric, yx or xy" },
  derivative: { value: "name", help: "caputo or riemann-liouville" },
  terminal: { value: "number", help: "the lower terminal of the fractional derivative" },
  nodes: { value: "n", help: "quadrature nodes of the fractional derivative", read: numeric },
  boxSize: { value: "n", help: "the side of the boxes for the entropies", read: numeric },
  kind: { value: "name", help: [...Object.keys(KINDS), ...RUN_KINDS].join(", ") },
  attractors: { value: "roots|all", help: "with all, cycles and chaotic sets get colours too (default: roots)" },
  vary: { value: "name", help: "the parameter on an axis (default: the only one)" },
  critical: {
    value: "all|real|formula",
    help: "the critical orbits to follow; repeat for more formulas",
    read: oneOrList,
  },
  strange: { value: "all|real", help: "the strange fixed points whose stability is drawn" },
  branch: { value: "n|each", help: "only this one of those points, or a panel for each", read: numeric },
  start: {
    value: "number|x,y",
    help: "where a run, or the orbits of an attractor, begin",
    read: (texts) => startOf(last(texts)),
  },
  seeds: { value: "n", help: "how many they are (default: auto)", read: numeric },
  spread: { value: "number", help: "how far from the start they may begin (default: 1e-3)", read: numeric },
  skip: { value: "n", help: "the first iterates, which are not drawn", read: numeric },
  highlight: { value: "n", help: "the last iterates, which get a second colour", read: numeric },
  lyapunov: {
    value: "low,high",
    isSwitch: true,
    help: "add the exponent to a bifurcation diagram",
    read: switchOrNumbers,
  },
  logarithmic: {
    value: "true|false",
    isSwitch: true,
    help: "plot the logarithm of the multiplier",
    read: switchOrNumbers,
  },
  iterations: { value: "n", help: "exactly so many, whatever the stop rule says", read: numeric },
  history: { value: "true|false", isSwitch: true, help: "list each iteration of a run", read: switchOrNumbers },
  order: { value: "number", help: "the order that the method claims", read: numeric },
  cost: { value: "name|formula", help: "for an efficiency index: products, evaluations, both, or a formula in n" },
  backend: { value: "name", help: "auto, webgpu, webgl, gpujs, wasm or reference" },
  precision: { value: "name", help: "auto, f32, df64, f64 or dd" },
  digits: { value: "n", help: "multiprecision, instead of a precision", read: numeric },
  ...EQUATION_OPTIONS,
};

export function flagOf([key, inner, innermost]: KeyPath): string {
  if (key === "methods" && innermost === "steps") return "--steps";
  if (key === "figure" && inner !== undefined) return figureFlagOf(String(inner));
  if (key === "methods" || key === "starts") return key === "methods" ? "-m" : "--start";
  if (key === "table") return longFlag(String(inner));
  const short = OPTIONS[key as keyof typeof OPTIONS]?.short;
  return (short ? `-${short}` : longFlag(String(key))) + (typeof inner === "string" ? ` ${inner}` : "");
}

type Key = keyof typeof OPTIONS;

export const METHOD_OPTIONS: readonly Key[] = [
  "method",
  "steps",
  "params",
  "order",
  "dividedDifference",
  "derivative",
  "terminal",
  "digits",
];
export const RUN_OPTIONS: readonly Key[] = [
  ...(["f", "map", "start", ...METHOD_OPTIONS, "nodes", "maxIter", "tol", "stop"] as const),
  ...(["rootRadius", "escapeRadius", "roots", "iterations", "history"] as const),
];
const HELP_FOR_RUNS: Partial<Record<Key, string>> = {
  start: "a number, or a system's coordinates; repeat for more runs",
  stop: "root, step, residual or either (default: either)",
  digits: "multiprecision (default: float64)",
  nodes: "quadrature nodes of the fractional derivative (default: as many as the digits need)",
  rootRadius: "how near a root a run that stops by its step must be (default: the square root of tol)",
};

export const FDE_OPTIONS: readonly Key[] = [
  ...(Object.keys(EQUATION_OPTIONS) as Key[]),
  "params",
  "nodes",
  "x",
  "y",
  "width",
];
/** Of an equation's options, a flow has the first three. */
const PLANE_OPTIONS = (Object.keys(OPTIONS) as Key[]).filter((key) => Object.keys(EQUATION_OPTIONS).indexOf(key) < 3);

const HELP_FOR_FLOWS: Partial<Record<Key, string>> = {
  equation: 'for the kind flow, twice: such as "D[0.9](x) = y"',
  t: "of a flow (default: 0,40)",
  n: "the steps of a flow (default: 5 to a unit of time)",
};
const HELP_FOR_EQUATIONS: Partial<Record<Key, string>> = {
  nodes: "the density of laplace-hyperbola's convolution (default: as the source needs)",
  width: "of the figure, such as 84mm",
  x: "the plot's horizontal range",
  y: "the plot's vertical range",
};

/** With `only`, just those. Runs have none for a figure. */
export function addSceneOptions(command: Command, only?: readonly Key[]): Command {
  command.optionsGroup("Scene:");
  const forRuns = only === METHOD_OPTIONS ? { digits: "(default: 2000; 40 for a fractional method)" } : HELP_FOR_RUNS;
  const help: typeof HELP_FOR_RUNS = only === FDE_OPTIONS ? HELP_FOR_EQUATIONS : only ? forRuns : HELP_FOR_FLOWS;
  for (const key of only ?? PLANE_OPTIONS) {
    const fallback = key in DEFAULTS ? ` (default: ${DEFAULTS[key as keyof typeof DEFAULTS]})` : "";
    addKeyOption(command, key, { ...OPTIONS[key], help: help[key] ?? OPTIONS[key].help + fallback });
  }
  return only && only !== FDE_OPTIONS ? command : addFigureOptions(command, only === FDE_OPTIONS);
}

/** The scene keys that the options give, not checked yet. */
export async function sceneOfOptions(flags: Flags): Promise<Record<string, unknown>> {
  // A view's width has no unit, so one with a unit is the figure's.
  const widths = (isLength: boolean): string[] | undefined => {
    const texts = ((flags.width ?? []) as string[]).filter((text) => LENGTH.test(text) === isLength);
    return texts.length > 0 ? texts : undefined;
  };
  const figure = await figureOfOptions({ figureWidth: widths(true), ...flags });
  return { ...readOptions(OPTIONS, { ...flags, width: widths(false) }), ...(figure !== undefined && { figure }) };
}

/** For runs, where an option that is repeated or has commas is a list. */
export function listsOfOptions(flags: Flags): Record<string, unknown> {
  const methods = ((flags.method ?? []) as string[]).flatMap(commaList);
  const own = flags.steps ? [{ steps: (flags.steps as string[]).join("\n") }] : [];
  const starts = ((flags.start ?? []) as string[]).map(startOf);
  return {
    ...(methods.length + own.length > 1 && { method: undefined, steps: undefined, methods: [...own, ...methods] }),
    ...(starts.length > 1 && { start: undefined, starts }),
  };
}

/** An optional value would swallow a file's name after it, and miss one that starts with a minus sign. */
export function withSwitchValues(args: readonly string[]): string[] {
  const switches = Object.entries(OPTIONS).flatMap(([key, { isSwitch }]) => (isSwitch ? longFlag(key) : []));
  const isValueAt = (k: number): boolean =>
    switches.includes(args[k - 1]) && /^(?:true|false|\[?[-+\d.][^/]*,.*)$/.test(args[k] ?? "");
  return args.flatMap((arg, k) =>
    isValueAt(k) ? [] : switches.includes(arg) ? `${arg}=${isValueAt(k + 1) ? args[k + 1] : true}` : arg,
  );
}
