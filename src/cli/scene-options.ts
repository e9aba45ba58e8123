import type { Command } from "commander";
import { InputError, type KeyPath } from "../language/input-error.ts";
import { KINDS } from "../scene/kinds.ts";
import { DEFAULTS, type Scene } from "../scene/scene.ts";
import { LENGTH } from "../scene/schema.ts";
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
} from "./key-options.ts";

function size(texts: readonly string[]): unknown {
  const sides = parts(last(texts).replace(/(?<=\d)\s*[x×]\s*(?=\d)/i, ",")).map(numberOrText);
  return sides.length === 1 ? sides[0] : sides;
}

function switchOrNumbers(texts: readonly string[]): unknown {
  const text = last(texts);
  return text === "true" || text === "false" ? text === "true" : parts(text).map(numberOrText);
}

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

const OPTIONS: Record<Exclude<keyof Scene, "version" | "figure" | "panels" | "sweep" | "name">, KeyOption> = {
  f: { short: "f", value: "formula", help: 'the problem, such as "z^3-1"; twice for a real system', read: oneOrList },
  method: { short: "m", value: "name", help: "a method of the catalogue" },
  steps: { value: "text", help: "a method of your own; separate steps with ;", read: (texts) => texts.join("\n") },
  map: { value: "formula", help: "a map to iterate, instead of a problem and a method", read: oneOrList },
  params: { short: "p", value: "name=value", help: "a parameter; repeat for more", read: params },
  x: { short: "x", value: "low,high", help: "the horizontal range (default: fits the roots)", read: pair },
  y: { short: "y", value: "low,high", help: "the vertical range", read: pair },
  center: { value: "x,y", help: "the middle of the view, instead of the ranges", read: pair },
  width: { value: "number", help: "the width of the view" },
  size: { value: "n|WxH", help: "samples", read: size },
  grid: { value: "name", help: "inclusive or centers" },
  maxIter: { value: "n", help: "the iteration limit", read: numeric },
  tol: { value: "number", help: "the tolerance of the stop rule", read: numeric },
  stop: { value: "rule", help: "root, step, residual or either" },
  rootRadius: { value: "number", help: "how near a root a stopped orbit must be (default: 10 tol)", read: numeric },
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
  kind: { value: "name", help: Object.keys(KINDS).join(", ") },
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
    help: "where the orbits of an attractor begin",
    read: (texts) => oneOrList(commaList(last(texts).replace(/^\s*\[(.*)\]\s*$/s, "$1"))),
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
  backend: { value: "name", help: "auto, webgpu, webgl, wasm or reference" },
  precision: { value: "name", help: "auto, f32, df64, f64 or dd" },
  digits: { value: "n", help: "multiprecision, instead of a precision", read: numeric },
};

export function flagOf([key, inner]: KeyPath): string {
  if (key === "figure" && inner !== undefined) return figureFlagOf(String(inner));
  const short = OPTIONS[key as keyof typeof OPTIONS]?.short;
  return (short ? `-${short}` : longFlag(String(key))) + (typeof inner === "string" ? ` ${inner}` : "");
}

export function addSceneOptions(command: Command): Command {
  command.optionsGroup("Scene:");
  for (const [key, option] of Object.entries(OPTIONS)) {
    const fallback = key in DEFAULTS ? ` (default: ${DEFAULTS[key as keyof typeof DEFAULTS]})` : "";
    addKeyOption(command, key, { ...option, help: option.help + fallback });
  }
  return addFigureOptions(command);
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
