import * as z from "zod/mini";
import { DIVIDED_DIFFERENCES, FRACTIONAL_DERIVATIVES } from "../language/iteration.ts";
import { STOPS } from "../language/stop-rule.ts";
import { LIMITS } from "../limits.ts";
import { KINDS } from "./kinds.ts";
import {
  COLUMNS,
  type DomainKeys,
  type FigureKeys,
  PLOTS,
  POINT_SETS,
  RUN_KINDS,
  type Scene,
  SOLVERS,
  type SolverSettings,
  type TableKeys,
} from "./scene.ts";

/** A length on paper: its number, and its unit. */
export const LENGTH = /^\s*(\d+\.?\d*|\.\d+)\s*(mm|cm|in|pt)\s*$/;

/** A key's type, and the words for it in a message. */
export interface Key {
  /** The type is built when first asked for. A scene has few of the keys, and building all would slow every start. */
  readonly schema: () => z.ZodMiniType;
  readonly expected: string;
  readonly choices?: readonly string[];
  /** Whether its value is two numbers. */
  readonly isPair?: boolean;
  /** The keys that its value may have, or each entry if that is a list. */
  readonly keys?: Keys;
  /** Whether the entries of its list are scenes, which are checked when they are used. */
  readonly holdsScenes?: boolean;
}

export type Keys = Readonly<Record<string, Key>>;

// These build a `Key` or, in zod's terms, the type of a value.

function lazily(build: () => z.ZodMiniType): () => z.ZodMiniType {
  let built: z.ZodMiniType | undefined;
  return () => {
    built ??= build();
    return built;
  };
}

const key = (build: () => z.ZodMiniType, expected: string): Key => ({ schema: lazily(build), expected });

function choice(...choices: string[]): Key {
  const expected = choices.length > 1 ? `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}` : choices[0];
  return { ...key(() => z.enum(choices), expected), choices };
}

const whole = (low: number, high: number): z.ZodMiniType => z.int().check(z.gte(low), z.lte(high));
const count = (low: number, high: number): Key => key(() => whole(low, high), `a whole number from ${low} to ${high}`);
const radius = key(
  () => z.number().check(z.gte(1e-100), z.lte(1e150)),
  "a positive number such as 1e-3, from 1e-100 to 1e150",
);
const tolerance = key(
  () => z.union([z.number().check(z.positive()), z.string()]),
  "a positive number such as 1e-3 (in a program, a string below 1e-300)",
);
const quantity = (): z.ZodMiniType => z.union([z.number(), z.string()]);
const pair = (): z.ZodMiniType => z.tuple([quantity(), quantity()]);
const pairOf = (first: string, second: string): Key => ({
  ...key(pair, `two numbers, [${first}, ${second}]`),
  isPair: true,
});
const range = pairOf("low", "high");
const textOrList = (): z.ZodMiniType => z.union([z.string(), z.array(z.string()).check(z.minLength(1))]);
const quantities = (): z.ZodMiniType =>
  z.union([quantity(), z.array(quantity()).check(z.minLength(1), z.maxLength(LIMITS.unknowns))]);
const side = (): z.ZodMiniType => whole(1, LIMITS.side);

/** There is only one of these, by which the JSON Schema knows where to write out the inner keys. */
export const record = lazily(() => z.record(z.string(), z.unknown()));
const flag = key(() => z.boolean(), "true or false");
const between = (low: number, high: number): Key =>
  key(() => z.number().check(z.gte(low), z.lte(high)), `a number from ${low} to ${high}`);
const words = (): z.ZodMiniType => z.string().check(z.maxLength(LIMITS.text));

const SHAPES = ["asterisk", "circle", "square", "diamond", "triangle", "plus", "cross"] as const;
const markerPlace = (): z.ZodMiniType => z.union([z.enum(POINT_SETS), pair()]);
const orbitStart = (): z.ZodMiniType => z.union([z.literal("critical"), pair()]);
const color = key(() => z.string(), "a colour");
const MARKER_KEYS = {
  at: { ...key(markerPlace, `${POINT_SETS.join(", ")} or [x, y]`), choices: POINT_SETS },
  shape: choice(...SHAPES),
  color,
};
const ORBIT_KEYS = { start: key(orbitStart, "critical or [x, y]"), iterations: count(1, 10_000), color };
const label = key(words, `a text of at most ${LIMITS.text} characters`);

/** The type of an object with these keys and no others. All are optional but the `required` one. */
function objectOf(keys: Keys, required?: string): z.ZodMiniType {
  const fields = Object.entries(keys).map(([name, { schema }]) => [
    name,
    name === required ? schema() : z.optional(schema()),
  ]);
  return z.strictObject(Object.fromEntries(fields));
}

const FIGURE_KEYS: Record<keyof FigureKeys, Key> = {
  width: key(() => z.string().check(z.regex(LENGTH)), "a length in mm, cm, in or pt, such as 84mm"),
  dpi: between(10, 20000),
  aspect: between(0.05, 20),
  fontSize: between(4, 100),
  columns: count(1, LIMITS.panels),
  axes: flag,
  labels: {
    ...key(
      () => z.union([z.boolean(), z.tuple([words(), words()]), objectOf({ x: label, y: label })]),
      "two texts, [x, y], or false",
    ),
    keys: { x: label, y: label },
  },
  title: key(() => z.union([words(), z.number()]), label.expected),
  legend: flag,
  markers: {
    ...key(
      () => z.union([z.boolean(), z.enum(POINT_SETS), z.array(z.union([markerPlace(), objectOf(MARKER_KEYS, "at")]))]),
      `a list of ${POINT_SETS.join(", ")}, [x, y] and { at, shape, color }`,
    ),
    choices: POINT_SETS,
    keys: MARKER_KEYS,
  },
  orbits: {
    ...key(
      () => z.array(z.union([orbitStart(), objectOf(ORBIT_KEYS, "start")])),
      "a list of starts, each [x, y], critical or { start, iterations, color }",
    ),
    keys: ORBIT_KEYS,
  },
  dotSize: between(0, 10),
  supersample: count(1, 8),
  palette: key(
    textOrList,
    'a name, or a list of colours such as [orange, "#1f77b4"]; in YAML a colour with # needs quotes',
  ),
  shading: flag,
  failures: flag,
  iterationRange: key(
    () => z.union([z.literal("auto"), z.tuple([whole(0, LIMITS.iterations), whole(1, LIMITS.iterations)])]),
    "two whole numbers, [low, high], or auto",
  ),
};

const TABLE_KEYS: Record<keyof TableKeys, Key> = {
  columns: {
    ...key(() => z.array(z.enum(COLUMNS)).check(z.minLength(1)), `a list of any of ${COLUMNS.join(", ")}`),
    choices: COLUMNS,
  },
  significant: count(1, 8),
  rootDigits: count(1, LIMITS.digits),
};

const SETTINGS_KEYS: Record<keyof SolverSettings, Key> = {
  stencil: count(3, 300),
  kernel: choice("mq", "imq", "iq", "ga"),
  shape: between(1e-9, 1e9),
  degree: key(() => z.union([whole(0, 8), z.literal("none")]), "a whole number from 0 to 8, or none"),
  inversion: choice("euler", "stehfest"),
  shift: between(0, 1e9),
  window: key(
    () => z.tuple([z.number().check(z.positive()), z.number()]),
    "two times after the start, such as [0.5, 5]",
  ),
  theta: between(0, 1),
  averaged: flag,
  memory: choice("trapezoid", "rectangle"),
  iterations: count(1, 100),
  rho: between(-1.9, 1),
  powers: count(1, 40),
  sigma: between(0.05, 2),
};

const DOMAIN_KEYS: Record<keyof DomainKeys, Key> = {
  x: range,
  y: range,
  z: range,
  where: key(() => z.string(), "inequalities such as x^2 + y^2 < 1"),
  radius: key(quantity, "a formula in theta"),
  nodes: key(
    () =>
      z
        .array(z.array(z.number()).check(z.minLength(1), z.maxLength(6)))
        .check(z.minLength(3), z.maxLength(LIMITS.domainNodes)),
    `3 to ${LIMITS.domainNodes} lists of coordinates, with the normal after them on the boundary`,
  ),
};
const coordinate = key(quantity, "a number");

const list = (entry: z.ZodMiniType): z.ZodMiniType => z.array(entry).check(z.minLength(1), z.maxLength(LIMITS.runs));
const scenes = (build: () => z.ZodMiniType, expected: string): Key => ({ ...key(build, expected), holdsScenes: true });

/** Every key of a scene, in the order of the manual. */
export const KEYS: Record<keyof Scene, Key> = {
  version: key(() => z.literal(1), "1 (a later format needs a later dynplane)"),
  kind: choice(...Object.keys(KINDS), ...RUN_KINDS),
  f: key(textOrList, "a formula such as z^3 - 1, or a list of formulas for a system"),
  method: key(() => z.string(), "a name such as newton (a list of them goes under methods)"),
  steps: key(textOrList, "text with one assignment a line"),
  map: key(textOrList, "a formula such as z^2 - 1, or a list of two"),
  params: key(
    () => z.record(z.string(), z.union([quantity(), pair()])),
    "names with numbers, such as { alpha: 0.9, beta: 1+2i }",
  ),
  dividedDifference: choice(...DIVIDED_DIFFERENCES),
  derivative: choice(...FRACTIONAL_DERIVATIVES),
  terminal: key(quantity, "a real number"),
  nodes: count(1, LIMITS.quadratureNodes),
  x: range,
  y: range,
  center: pairOf("x", "y"),
  width: key(quantity, "a positive number"),
  size: key(
    () => z.union([side(), z.tuple([side(), side()])]),
    `a whole number from 1 to ${LIMITS.side}, or two: [width, height]`,
  ),
  grid: choice("inclusive", "centers"),
  maxIter: count(1, LIMITS.iterations),
  tol: tolerance,
  stop: choice(...STOPS),
  rootRadius: tolerance,
  escapeRadius: radius,
  roots: key(
    () => z.union([z.literal("auto"), z.array(pair()).check(z.minLength(1), z.maxLength(LIMITS.roots))]),
    `auto, or a list of 1 to ${LIMITS.roots} points [x, y]`,
  ),
  attractors: choice("roots", "all"),
  vary: key(() => z.string(), "the name of a parameter, such as alpha"),
  critical: key(quantities, "all, real, a formula in the parameter, or a list of formulas"),
  strange: choice("all", "real"),
  branch: key(() => z.union([z.literal("each"), whole(1, 1000)]), "each, or a whole number from 1"),
  start: key(quantities, "a number such as 0.5 or 1+2i, or a list for a system"),
  seeds: key(() => z.union([z.literal("auto"), whole(1, 1_000_000)]), "auto, or a whole number from 1 to 1000000"),
  spread: between(0, 1e150),
  skip: count(0, LIMITS.iterations - 1),
  highlight: count(0, LIMITS.iterations),
  lyapunov: key(() => z.union([z.boolean(), z.tuple([z.number(), z.number()])]), "true, false, or a range [low, high]"),
  logarithmic: flag,
  backend: choice("auto", "webgpu", "webgl", "gpujs", "native", "wasm", "reference"),
  precision: choice("auto", "f32", "df64", "f64", "dd"),
  digits: count(5, LIMITS.digits),
  boxSize: count(2, 256),
  figure: {
    ...key(() => z.union([z.literal(true), record()]), "true, or keys such as { width: 84mm }"),
    keys: FIGURE_KEYS,
  },
  panels: scenes(
    () => z.array(z.union([z.string(), record()])).check(z.minLength(1), z.maxLength(LIMITS.panels)),
    `a list of 1 to ${LIMITS.panels} scenes or file names`,
  ),
  methods: scenes(
    () => list(z.union([z.string(), record()])),
    "a list of names, or of keys such as { method: king, params: { beta: 1 } }",
  ),
  problems: scenes(() => list(record()), "a list of keys such as { f: z^3 - 1, start: 2 }"),
  starts: key(() => list(quantities()), `a list of up to ${LIMITS.runs} starts`),
  label: key(() => z.union([words(), z.number()]), "a text"),
  iterations: count(1, LIMITS.iterations),
  history: flag,
  order: between(1, 1000),
  cost: key(quantity, "products, evaluations, both, or a formula in n"),
  table: { ...key(record, "keys such as { columns: [iterations, acoc] }"), keys: TABLE_KEYS },
  equation: key(
    () => z.union([z.string(), z.array(z.string()).check(z.minLength(1), z.maxLength(LIMITS.equations))]),
    `an equation such as D[0.75](y) = -y, or a list of up to ${LIMITS.equations}`,
  ),
  initial: key(
    () => z.union([quantity(), z.array(quantities()).check(z.maxLength(1000))]),
    "a list such as [1, 0], or conditions such as y(0) = 1",
  ),
  boundary: key(quantities, "the values at the two ends, or conditions such as y(1) = 0"),
  past: key(quantities, "a formula in t, or one for each unknown"),
  exact: key(quantities, "a formula, or one for each unknown"),
  t: pairOf("start", "end"),
  domain: { ...key(record, "keys such as { x: [0, 1] }"), keys: DOMAIN_KEYS },
  solver: choice("auto", ...SOLVERS),
  n: key(
    () => z.union([whole(1, LIMITS.steps), z.array(whole(1, LIMITS.steps)).check(z.minLength(1), z.maxLength(30))]),
    `a whole number from 1 to ${LIMITS.steps}, or a rising list of them`,
  ),
  timeSteps: count(1, LIMITS.steps),
  contour: count(4, 10_000),
  estimate: flag,
  plot: choice(...PLOTS),
  times: key(() => z.array(quantity()).check(z.minLength(1), z.maxLength(200)), "a list of up to 200 times"),
  slice: { ...key(record, "keys such as { y: 0.5 }"), keys: { x: coordinate, y: coordinate, z: coordinate } },
  settings: { ...key(record, "keys such as { stencil: 37 }"), keys: SETTINGS_KEYS },
  sweep: key(record, "names with lists or ranges, such as { alpha: [0.5, 0.9] }"),
  name: key(() => z.string(), 'a file name such as "fnm-{alpha}", in quotes'),
};

export const SCENE_KEYS = Object.keys(KEYS) as (keyof Scene)[];
