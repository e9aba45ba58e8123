import { InputError, type KeyPath } from "../language/input-error.ts";
import { KINDS } from "../scene/kinds.ts";
import { RUN_KINDS, type Scene } from "../scene/scene.ts";
import { LENGTH } from "../scene/schema.ts";
import { EQUATION_OPTIONS } from "./equation-options.ts";
import { figureFlagOf, figureOfOptions } from "./figure-options.ts";
import { type Flags, type KeyOption, longFlag, readOptions, textsOf } from "./key-options.ts";
import {
  commaList,
  last,
  numberOrText,
  numeric,
  oneOrList,
  pair,
  parts,
  points,
  quantity,
  switchOrNumbers,
  unbracketed,
} from "./option-values.ts";

/** Reads `600`, `800x600` or `800,600`. */
function size(texts: readonly string[]): unknown {
  const withComma = last(texts).replace(/(?<=\d)\s*[x×]\s*(?=\d)/i, ",");
  return oneOrList(parts(withComma).map(numberOrText));
}

const exact = (texts: readonly string[]): unknown => quantity(last(texts));
const startOf = (text: string): unknown => oneOrList(commaList(unbracketed(text)));

function center(texts: readonly string[]): unknown {
  const isComplexNumber = /^[^,]*[ij]\s*$/.test(last(texts));
  return isComplexNumber ? points([last(texts)])[0] : pair(texts);
}

function params(texts: readonly string[]): unknown {
  // A comma parts two assignments only if another name with its "=" follows.
  const assignments = texts.flatMap((text) => text.split(/,(?=[^,=]*=)/));
  return Object.fromEntries(assignments.map(parameterOf));
}

function parameterOf(assignment: string): [name: string, value: unknown] {
  const sign = assignment.indexOf("=");
  if (sign < 0) throw new InputError(`expected NAME=VALUE, such as alpha=0.9, but got "${assignment}"`, ["params"]);
  return [assignment.slice(0, sign).trim(), quantity(assignment.slice(sign + 1))];
}

/** The keys of a scene that have an option of the same name. */
export type SceneOptionKey = Exclude<
  keyof Scene,
  "version" | "figure" | "panels" | "sweep" | "name" | "methods" | "problems" | "starts" | "label" | "table"
>;

export const SCENE_OPTIONS: Record<SceneOptionKey, KeyOption> = {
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
  backend: { value: "name", help: "auto, webgpu, webgl, gpujs, native, wasm or reference" },
  precision: { value: "name", help: "auto, f32, df64, f64 or dd" },
  digits: { value: "n", help: "multiprecision, instead of a precision", read: numeric },
  ...EQUATION_OPTIONS,
};

/** The option that gives the value at this path of a scene, for a message. */
export function flagOf([key, inner, innermost]: KeyPath): string {
  if (key === "methods") return innermost === "steps" ? "--steps" : "-m";
  if (key === "starts") return "--start";
  if (key === "figure" && inner !== undefined) return figureFlagOf(String(inner));
  if (key === "table") return longFlag(String(inner));
  const short = SCENE_OPTIONS[key as SceneOptionKey]?.short;
  const flag = short ? `-${short}` : longFlag(String(key));
  return typeof inner === "string" ? `${flag} ${inner}` : flag;
}

const unlessEmpty = (texts: string[]): string[] | undefined => (texts.length > 0 ? texts : undefined);

/** The scene keys that the options give, not checked yet. */
export async function sceneOfOptions(flags: Flags): Promise<Record<string, unknown>> {
  // A view's width has no unit, so one with a unit is the figure's.
  const widths = textsOf(flags, "width");
  const figureWidth = unlessEmpty(widths.filter((text) => LENGTH.test(text)));
  const viewWidth = unlessEmpty(widths.filter((text) => !LENGTH.test(text)));
  const figure = await figureOfOptions({ figureWidth, ...flags });
  const keys = readOptions(SCENE_OPTIONS, { ...flags, width: viewWidth });
  return figure === undefined ? keys : { ...keys, figure };
}

/** For runs, an option that is repeated or has commas is a list, which takes the place of the single key. */
export function listsOfOptions(flags: Flags): Record<string, unknown> {
  const ownMethods = flags.steps ? [{ steps: textsOf(flags, "steps").join("\n") }] : [];
  const methods = [...ownMethods, ...textsOf(flags, "method").flatMap(commaList)];
  const starts = textsOf(flags, "start").map(startOf);
  return {
    ...(methods.length > 1 && { method: undefined, steps: undefined, methods }),
    ...(starts.length > 1 && { start: undefined, starts }),
  };
}

const SWITCH_FLAGS = Object.entries(SCENE_OPTIONS)
  .filter(([, { isSwitch }]) => isSwitch)
  .map(([key]) => longFlag(key));
/** A switch takes true, false, or numbers with a comma, which unlike a path has no slash before it. */
const SWITCH_VALUE = /^(?:true|false|\[?[-+\d.][^/]*,.*)$/;

/**
 * Writes each switch as `--name=value`. Left to commander, an optional value would swallow a file's name after it, and
 * miss one that starts with a minus sign.
 */
export function withSwitchValues(args: readonly string[]): string[] {
  const joined: string[] = [];
  for (let k = 0; k < args.length; k++) {
    if (!SWITCH_FLAGS.includes(args[k])) joined.push(args[k]);
    else if (!SWITCH_VALUE.test(args[k + 1] ?? "")) joined.push(`${args[k]}=true`);
    else {
      joined.push(`${args[k]}=${args[k + 1]}`);
      k++;
    }
  }
  return joined;
}
