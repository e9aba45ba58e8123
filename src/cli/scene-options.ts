import { type Command, Option } from "commander";
import { InputError } from "../language/input-error.ts";
import { DEFAULTS, type Scene } from "../scene/scene.ts";

interface SceneOption {
  readonly short?: string;
  readonly value: string;
  readonly help: string;
  /** From every occurrence of the option to the key's value. The last one wins, unless this says otherwise. */
  read?(texts: readonly string[]): unknown;
}

const last = (texts: readonly string[]): string => texts[texts.length - 1];
const numberOrText = (text: string): number | string =>
  /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text) ? Number(text) : text;
const numeric = (texts: readonly string[]): unknown => numberOrText(last(texts));
const oneOrList = (texts: readonly string[]): unknown => (texts.length === 1 ? texts[0] : texts);

/** The parts stay text, which keeps all their digits. */
const parts = (text: string): string[] =>
  text
    .replace(/^\s*\[(.*)\]\s*$/s, "$1")
    .split(",")
    .map((part) => part.trim());
const pair = (texts: readonly string[]): unknown => parts(last(texts));

function size(texts: readonly string[]): unknown {
  const sides = parts(last(texts).replace(/(?<=\d)\s*[x×]\s*(?=\d)/i, ",")).map(numberOrText);
  return sides.length === 1 ? sides[0] : sides;
}

function roots(texts: readonly string[]): unknown {
  if (last(texts) === "auto") return "auto";
  return texts.flatMap((text) => text.split(/;|\]\s*,\s*\[/)).map((point) => parts(point.replace(/[[\]]/g, "")));
}

function params(texts: readonly string[]): unknown {
  const assignments = texts.flatMap((text) => text.split(/,(?=[^,=]*=)/));
  return Object.fromEntries(
    assignments.map((assignment) => {
      const [, name, value] = /^([^=]*)=(.*)$/s.exec(assignment) ?? [];
      if (value !== undefined) return [name.trim(), numberOrText(value)];
      throw new InputError(`expected NAME=VALUE, such as alpha=0.9, but got "${assignment}"`, ["params"]);
    }),
  );
}

const OPTIONS: Record<Exclude<keyof Scene, "version">, SceneOption> = {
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
  roots: { value: "x,y;x,y", help: "the only roots that count, in order", read: roots },
  dividedDifference: { value: "name", help: "symmetric, yx or xy" },
  derivative: { value: "name", help: "caputo or riemann-liouville" },
  terminal: { value: "number", help: "the lower terminal of the fractional derivative" },
  nodes: { value: "n", help: "quadrature nodes of the fractional derivative", read: numeric },
  kind: { value: "name", help: "what to draw (default: basins)" },
  backend: { value: "name", help: "auto, webgpu, wasm or reference" },
  precision: { value: "name", help: "auto, f32 or f64" },
};

const longFlag = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

export function flagOf(key: string): string {
  const short = OPTIONS[key as keyof typeof OPTIONS]?.short;
  return short ? `-${short}` : longFlag(key);
}

export function addSceneOptions(command: Command): Command {
  for (const [key, { short, value, help }] of Object.entries(OPTIONS)) {
    const fallback = key in DEFAULTS ? ` (default: ${DEFAULTS[key as keyof typeof DEFAULTS]})` : "";
    const option = new Option(`${short ? `-${short}, ` : ""}${longFlag(key)} <${value}>`, help + fallback);
    command.addOption(option.argParser((text, earlier: string[] = []) => [...earlier, text]));
  }
  return command;
}

/** The scene keys that the options give, not checked yet. */
export function sceneOfOptions(options: Readonly<Record<string, unknown>>): Record<string, unknown> {
  const given = Object.entries(OPTIONS).filter(([key]) => options[key] !== undefined);
  return Object.fromEntries(given.map(([key, { read = last }]) => [key, read(options[key] as string[])]));
}
