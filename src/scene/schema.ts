import * as z from "zod/mini";
import { MAX_UNKNOWNS } from "../language/indices.ts";
import { InputError, type KeyPath } from "../language/input-error.ts";
import { DIVIDED_DIFFERENCES, FRACTIONAL_DERIVATIVES } from "../language/iteration.ts";
import { STOPS } from "../language/stop-rule.ts";
import { didYouMean } from "../language/suggest.ts";
import { KINDS, RUN_KINDS } from "./kinds.ts";
import {
  COLUMNS,
  type DomainKeys,
  type FigureKeys,
  PLOTS,
  POINT_SETS,
  type Scene,
  SOLVERS,
  type SolverSettings,
  type TableKeys,
} from "./scene.ts";

export const MAX_SIDE = 65536;
export const MAX_PANELS = 26;
export const MAX_DIGITS = 10000;
export const LENGTH = /^\s*(\d+\.?\d*|\.\d+)\s*(mm|cm|in|pt)\s*$/;

/** A key's type, and the words for it in a message. */
interface Key {
  readonly schema: z.ZodMiniType;
  readonly expected: string;
  readonly choices?: readonly string[];
  /** If its value has keys of its own. */
  readonly keys?: Readonly<Record<string, Key>>;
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
const tolerance = key(z.union([z.number().check(z.positive()), z.string()]), "a positive number such as 1e-3");
const quantity = z.union([z.number(), z.string()]);
const pair = z.tuple([quantity, quantity]);
const text = z.union([z.string(), z.array(z.string()).check(z.minLength(1))]);
const quantities = z.union([quantity, z.array(quantity).check(z.minLength(1), z.maxLength(MAX_UNKNOWNS))]);
const side = whole(1, MAX_SIDE);

const record = z.record(z.string(), z.unknown());
const flag = key(z.boolean(), "true or false");
const between = (low: number, high: number): Key =>
  key(z.number().check(z.gte(low), z.lte(high)), `a number from ${low} to ${high}`);
const optionalText = z.optional(z.string());
const words = z.string().check(z.maxLength(1000));

const SHAPES = ["asterisk", "circle", "square", "diamond", "triangle", "plus", "cross"] as const;
const site = z.union([z.enum(POINT_SETS), pair]);
const marker = z.union([site, z.strictObject({ at: site, shape: z.optional(z.enum(SHAPES)), color: optionalText })]);
const origin = z.union([z.literal("critical"), pair]);
const orbit = z.union([
  origin,
  z.strictObject({ start: origin, iterations: z.optional(whole(1, 10000)), color: optionalText }),
]);

const FIGURE_KEYS: Record<keyof FigureKeys, Key> = {
  width: key(z.string().check(z.regex(LENGTH)), "a length in mm, cm, in or pt, such as 84mm"),
  dpi: between(10, 20000),
  aspect: between(0.05, 20),
  fontSize: between(4, 100),
  columns: count(1, MAX_PANELS),
  axes: flag,
  labels: key(
    z.union([z.boolean(), z.tuple([words, words]), z.strictObject({ x: z.optional(words), y: z.optional(words) })]),
    "two texts, [x, y], or false",
  ),
  title: key(z.union([words, z.number()]), "a text of at most 1000 characters"),
  legend: flag,
  markers: key(
    z.union([z.boolean(), z.enum(POINT_SETS), z.array(marker)]),
    `a list of ${POINT_SETS.join(", ")}, [x, y] and { at, shape, color }, with a shape from ${SHAPES.join(", ")}`,
  ),
  orbits: key(z.array(orbit), "a list of starts, each [x, y], critical or { start, iterations, color }"),
  dotSize: between(0, 10),
  supersample: count(1, 8),
  palette: key(text, 'a name, or a list of colours such as [orange, "#1f77b4"]; in YAML a colour with # needs quotes'),
  shading: flag,
  iterationRange: key(
    z.union([z.literal("auto"), z.tuple([whole(0, 1e6), whole(1, 1e6)])]),
    "two whole numbers, [low, high], or auto",
  ),
};

const TABLE_KEYS: Record<keyof TableKeys, Key> = {
  columns: key(z.array(z.enum(COLUMNS)).check(z.minLength(1)), `a list of any of ${COLUMNS.join(", ")}`),
  significant: count(1, 8),
  rootDigits: count(1, MAX_DIGITS),
};

const SETTINGS: Record<keyof SolverSettings, Key> = {
  stencil: count(3, 300),
  kernel: choice("mq", "imq", "iq", "ga"),
  shape: between(1e-9, 1e9),
  degree: key(z.union([whole(0, 8), z.literal("none")]), "a whole number from 0 to 8, or none"),
  inversion: choice("euler", "stehfest"),
  shift: between(0, 1e9),
  window: key(z.tuple([z.number().check(z.positive()), z.number()]), "two times after the start, such as [0.5, 5]"),
  theta: between(0, 1),
  averaged: flag,
  memory: choice("trapezoid", "rectangle"),
  iterations: count(1, 100),
  rho: between(-1.9, 1),
  powers: count(1, 40),
  sigma: between(0.05, 2),
};

const span = key(pair, "two numbers, [low, high]");
const DOMAIN_KEYS: Record<keyof DomainKeys, Key> = {
  ...{ x: span, y: span, z: span },
  where: key(z.string(), "inequalities such as x^2 + y^2 < 1"),
  radius: key(quantity, "a formula in theta"),
  nodes: key(
    z.array(z.array(z.number()).check(z.minLength(1), z.maxLength(6))).check(z.minLength(3), z.maxLength(200_000)),
    "3 to 200000 lists of coordinates, with the normal after them on the boundary",
  ),
};
const coordinate = key(quantity, "a number");

const list = (entry: z.ZodMiniType): z.ZodMiniType => z.array(entry).check(z.minLength(1), z.maxLength(10_000));

const KEYS: Record<keyof Scene, Key> = {
  version: key(z.literal(1), "1 (a later format needs a later dynplane)"),
  kind: choice(...Object.keys(KINDS), ...RUN_KINDS),
  f: key(text, "a formula such as z^3 - 1, or a list of formulas for a system"),
  method: key(z.string(), "a name such as newton (a list of them goes under methods)"),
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
  tol: tolerance,
  stop: choice(...STOPS),
  rootRadius: tolerance,
  escapeRadius: radius,
  roots: key(
    z.union([z.literal("auto"), z.array(pair).check(z.minLength(1), z.maxLength(1000))]),
    "auto, or a list of 1 to 1000 points [x, y]",
  ),
  attractors: choice("roots", "all"),
  vary: key(z.string(), "the name of a parameter, such as alpha"),
  critical: key(quantities, "all, real, a formula in the parameter, or a list of formulas"),
  strange: choice("all", "real"),
  branch: key(z.union([z.literal("each"), whole(1, 1000)]), "each, or a whole number from 1"),
  start: key(quantities, "a number such as 0.5 or 1+2i, or a list for a system"),
  seeds: key(z.union([z.literal("auto"), whole(1, 1_000_000)]), "auto, or a whole number from 1 to 1000000"),
  spread: between(0, 1e150),
  skip: count(0, 999_999),
  highlight: count(0, 1_000_000),
  lyapunov: key(z.union([z.boolean(), z.tuple([z.number(), z.number()])]), "true, false, or a range [low, high]"),
  logarithmic: flag,
  backend: choice("auto", "webgpu", "webgl", "gpujs", "wasm", "reference"),
  precision: choice("auto", "f32", "df64", "f64", "dd"),
  digits: count(5, MAX_DIGITS),
  boxSize: count(2, 256),
  figure: { ...key(z.union([z.literal(true), record]), "true, or keys such as { width: 84mm }"), keys: FIGURE_KEYS },
  panels: key(
    z.array(z.union([z.string(), record])).check(z.minLength(1), z.maxLength(MAX_PANELS)),
    `a list of 1 to ${MAX_PANELS} scenes or file names`,
  ),
  methods: key(
    list(z.union([z.string(), record])),
    "a list of names, or of keys such as { method: king, params: { beta: 1 } }",
  ),
  problems: key(list(record), "a list of keys such as { f: z^3 - 1, start: 2 }"),
  starts: key(list(quantities), "a list of starts"),
  label: key(z.union([words, z.number()]), "a text"),
  iterations: count(1, 1_000_000),
  history: flag,
  order: between(1, 1000),
  cost: key(quantity, "products, evaluations, both, or a formula in n"),
  table: { ...key(record, "keys such as { columns: [iterations, acoc] }"), keys: TABLE_KEYS },
  equation: key(
    z.union([z.string(), z.array(z.string()).check(z.minLength(1), z.maxLength(100))]),
    "an equation such as D[0.75](y) = -y, or a list of up to 100",
  ),
  initial: key(
    z.union([quantity, z.array(quantities).check(z.maxLength(1000))]),
    "a list such as [1, 0], or conditions such as y(0) = 1",
  ),
  boundary: key(quantities, "the values at the two ends, or conditions such as y(1) = 0"),
  past: key(quantities, "a formula in t, or one for each unknown"),
  exact: key(quantities, "a formula, or one for each unknown"),
  t: key(pair, "two numbers, [start, end]"),
  domain: { ...key(record, "keys such as { x: [0, 1] }"), keys: DOMAIN_KEYS },
  solver: choice("auto", ...SOLVERS),
  n: key(
    z.union([whole(1, 1e6), z.array(whole(1, 1e6)).check(z.minLength(1), z.maxLength(30))]),
    "a whole number from 1 to 1000000, or a rising list of them",
  ),
  timeSteps: count(1, 1_000_000),
  contour: count(4, 10_000),
  estimate: flag,
  plot: choice(...PLOTS),
  times: key(z.array(quantity).check(z.minLength(1), z.maxLength(200)), "a list of up to 200 times"),
  slice: { ...key(record, "keys such as { y: 0.5 }"), keys: { x: coordinate, y: coordinate, z: coordinate } },
  settings: { ...key(record, "keys such as { stencil: 37 }"), keys: SETTINGS },
  sweep: key(record, "names with lists or ranges, such as { alpha: [0.5, 0.9] }"),
  name: key(z.string(), 'a file name such as "fnm-{alpha}", in quotes'),
};

export const SCENE_KEYS = Object.keys(KEYS) as (keyof Scene)[];

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Checks every key's type and range. What the keys mean together is checked when the scene is resolved. */
export function checkScene(input: unknown): Scene {
  if (!isRecord(input)) throw new InputError(`a scene is a set of keys, such as "f: z^3 - 1", not ${show(input)}`, []);
  checkKeys(input, KEYS, []);
  return input;
}

function checkKeys(input: Record<string, unknown>, keys: Readonly<Record<string, Key>>, parent: KeyPath): void {
  for (const [name, value] of Object.entries(input)) {
    if (!Object.hasOwn(keys, name)) {
      const isMisplaced = parent.length === 0 && Object.hasOwn(FIGURE_KEYS, name);
      const fix = isMisplaced ? "; it belongs under figure" : didYouMean(name, Object.keys(keys));
      throw new InputError(`unknown key "${name}"${fix || `; the keys are ${Object.keys(keys).join(", ")}`}`, [
        ...parent,
        name,
      ]);
    }
    const { schema, expected, choices = [], keys: inner } = keys[name];
    const issue = value === undefined ? undefined : schema.safeParse(value).error?.issues[0];
    if (issue) {
      const path = [...parent, name, ...issue.path.filter((part) => typeof part !== "symbol")];
      const suggestion = typeof value === "string" ? didYouMean(value, choices) : "";
      throw new InputError(`expected ${expected}, but got ${show(value)}${suggestion}`, path);
    }
    if (inner && isRecord(value)) checkKeys(value, inner, [...parent, name]);
  }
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
