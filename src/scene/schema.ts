import * as z from "zod/mini";
import { InputError, type KeyPath } from "../language/input-error.ts";
import { DIVIDED_DIFFERENCES, FRACTIONAL_DERIVATIVES } from "../language/iteration.ts";
import { STOPS } from "../language/stop-rule.ts";
import { didYouMean } from "../language/suggest.ts";
import type { Scene } from "./scene.ts";

export const MAX_SIDE = 65536;

/** A key's type, and the words for it in a message. */
interface Key {
  readonly schema: z.ZodMiniType;
  readonly expected: string;
  readonly choices?: readonly string[];
}

const key = (schema: z.ZodMiniType, expected: string): Key => ({ schema, expected });

function choice(...choices: string[]): Key {
  const expected = choices.length > 1 ? `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}` : choices[0];
  return { schema: z.enum(choices), expected, choices };
}

const whole = (low: number, high: number): z.ZodMiniType => z.int().check(z.gte(low), z.lte(high));
const count = (low: number, high: number): Key => key(whole(low, high), `a whole number from ${low} to ${high}`);
const radius = key(
  z.number().check(z.gte(1e-100), z.lte(1e150)),
  "a positive number such as 1e-3, from 1e-100 to 1e150",
);
const quantity = z.union([z.number(), z.string()]);
const pair = z.tuple([quantity, quantity]);
const text = z.union([z.string(), z.array(z.string()).check(z.minLength(1))]);
const side = whole(1, MAX_SIDE);

const KEYS: Record<keyof Scene, Key> = {
  version: key(z.literal(1), "1 (a later format needs a later dynplane)"),
  kind: choice("basins"),
  f: key(text, "a formula such as z^3 - 1, or a list of formulas for a system"),
  method: key(z.string(), "a name such as newton"),
  steps: key(text, "text with one assignment a line"),
  map: key(text, "a formula such as z^2 - 1, or a list of two"),
  params: key(
    z.record(z.string(), z.union([quantity, pair])),
    "names with numbers, such as { alpha: 0.9, beta: 1+2i }",
  ),
  dividedDifference: choice(...DIVIDED_DIFFERENCES),
  derivative: choice(...FRACTIONAL_DERIVATIVES),
  terminal: key(quantity, "a real number"),
  nodes: count(1, 256),
  x: key(pair, "two numbers, [low, high]"),
  y: key(pair, "two numbers, [low, high]"),
  center: key(pair, "two numbers, [x, y]"),
  width: key(quantity, "a positive number"),
  size: key(z.union([side, z.tuple([side, side])]), `a whole number from 1 to ${MAX_SIDE}, or two: [width, height]`),
  grid: choice("inclusive", "centers"),
  maxIter: count(1, 1_000_000),
  tol: radius,
  stop: choice(...STOPS),
  rootRadius: radius,
  escapeRadius: radius,
  roots: key(
    z.union([z.literal("auto"), z.array(pair).check(z.minLength(1), z.maxLength(1000))]),
    "auto, or a list of 1 to 1000 points [x, y]",
  ),
  backend: choice("auto", "webgpu", "wasm", "reference"),
  precision: choice("auto", "f32", "f64"),
};

export const SCENE_KEYS = Object.keys(KEYS) as (keyof Scene)[];

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Checks every key's type and range. What the keys mean together is checked when the scene is resolved. */
export function checkScene(input: unknown): Scene {
  if (!isRecord(input)) throw new InputError(`a scene is a set of keys, such as "f: z^3 - 1", not ${show(input)}`, []);
  for (const [name, value] of Object.entries(input)) {
    if (!Object.hasOwn(KEYS, name)) {
      const fix = didYouMean(name, SCENE_KEYS) || `; the keys are ${SCENE_KEYS.join(", ")}`;
      throw new InputError(`unknown key "${name}"${fix}`, [name]);
    }
    const { schema, expected, choices = [] } = KEYS[name as keyof Scene];
    const issue = value === undefined ? undefined : schema.safeParse(value).error?.issues[0];
    if (!issue) continue;
    const path: KeyPath = [name, ...issue.path.filter((part) => typeof part !== "symbol")];
    const suggestion = typeof value === "string" ? didYouMean(value, choices) : "";
    throw new InputError(`expected ${expected}, but got ${show(value)}${suggestion}`, path);
  }
  return input;
}

function show(value: unknown, depth = 0): string {
  if (value === null || value === undefined) return "nothing";
  if (typeof value !== "object") return typeof value === "string" ? `"${value.slice(0, 60)}"` : String(value);
  const entries = depth < 2 ? Object.entries(value) : [];
  const shown = entries
    .slice(0, 5)
    .map(([name, entry]) => (isRecord(value) ? `${name}: ` : "") + show(entry, depth + 1));
  const inside = [...shown, ...(entries.length > 5 || depth >= 2 ? ["…"] : [])].join(", ");
  return isRecord(value) ? `{ ${inside} }` : `[${inside}]`;
}
