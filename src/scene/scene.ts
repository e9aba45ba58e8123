/** A number, or a formula without names such as `"-3/5"`, `"2 pi"` or `"1+2i"`. */
export type Quantity = number | string;

export type QuantityPair = readonly [Quantity, Quantity];

/** What to draw. docs/scenes.md describes each key. */
export interface Scene {
  version?: 1;
  kind?: KindName | RunKind;
  /** One formula in a complex `z`, or a list of two for a real system in `x1` and `x2`. */
  f?: string | readonly string[];
  method?: string;
  /** A method of one's own, instead of `method`. */
  steps?: string | readonly string[];
  /** A map to iterate as it stands, instead of `f` and a method. */
  map?: string | readonly string[];
  params?: Readonly<Record<string, Quantity | QuantityPair>>;
  dividedDifference?: "symmetric" | "yx" | "xy";
  derivative?: "caputo" | "riemann-liouville";
  terminal?: Quantity;
  nodes?: number;
  x?: QuantityPair;
  y?: QuantityPair;
  center?: QuantityPair;
  width?: Quantity;
  size?: number | readonly [width: number, height: number];
  grid?: "inclusive" | "centers";
  maxIter?: number;
  tol?: Quantity;
  stop?: "root" | "step" | "residual" | "either";
  rootRadius?: Quantity;
  escapeRadius?: number;
  roots?: "auto" | readonly QuantityPair[];
  /** With `all`, cycles, strange fixed points and chaotic sets get labels of their own. */
  attractors?: "roots" | "all";
  /** The parameter on an axis. */
  vary?: string;
  /** `all`, `real`, or formulas in the parameters: one for each point, or for a system the two coordinates. */
  critical?: Quantity | readonly Quantity[];
  /** Which strange fixed points a stability picture is about. */
  strange?: "all" | "real";
  /** Only this one of those points, counted from 1, or a panel for each. */
  branch?: number | "each";
  /** A number, a complex formula, or for a system a list. */
  start?: Quantity | readonly Quantity[];
  /** How many orbits an attractor is drawn from, and how far from `start` they may begin. */
  seeds?: number | "auto";
  spread?: number;
  /** The first iterates, which are not drawn. */
  skip?: number;
  /** The last iterates, which get a second colour. */
  highlight?: number;
  /** Adds the exponent as a curve. A pair is the range of its axis. */
  lyapunov?: boolean | readonly [low: number, high: number];
  /** Plots the common logarithm of the multiplier's modulus. */
  logarithmic?: boolean;
  backend?: "auto" | "webgpu" | "webgl" | "gpujs" | "native" | "wasm" | "reference";
  precision?: "auto" | "f32" | "df64" | "f64" | "dd";
  /** Multiprecision, on the reference, instead of `precision`. */
  digits?: number;
  /** The side, in samples, of the boxes over which entropies are taken. */
  boxSize?: number;
  /** `true` is a figure with every default. Without it the picture is the bare plane. */
  figure?: FigureKeys | true;
  /** Changes to this scene, or on the command line also paths of scene files: one for each panel. */
  panels?: readonly (Scene | string)[];
  /** For runs: changes to this scene, of which each combination is one run. A method may be just its name. */
  methods?: readonly (Scene | string)[];
  problems?: readonly Scene[];
  starts?: readonly (Quantity | readonly Quantity[])[];
  /** What a table or a plot calls an entry of `methods` or `problems`. */
  label?: string | number;
  /** Exactly so many, whatever the stop rule says. */
  iterations?: number;
  /** Whether a run lists each of its iterations. */
  history?: boolean;
  /** The order that the method claims. */
  order?: number;
  /** Of one iteration, for an efficiency index: `products`, `evaluations`, `both`, or a formula in n. */
  cost?: Quantity;
  table?: TableKeys;
  /** A fractional differential equation, or a list for a system. docs/equations.md describes it and the keys that follow. */
  equation?: string | readonly string[];
  initial?: Quantity | readonly (Quantity | readonly Quantity[])[];
  boundary?: Quantity | readonly Quantity[];
  /** The unknowns before the start, which a delay looks back to. */
  past?: Quantity | readonly Quantity[];
  exact?: Quantity | readonly Quantity[];
  t?: QuantityPair;
  domain?: DomainKeys;
  solver?: "auto" | (typeof SOLVERS)[number];
  /** Steps, cells or intervals. A list gives a convergence table. */
  n?: number | readonly number[];
  timeSteps?: number;
  contour?: number;
  estimate?: boolean;
  plot?: (typeof PLOTS)[number];
  /** Of a partial differential equation: when its values are wanted, where its plot cuts it, and its solver's settings. */
  times?: readonly Quantity[];
  slice?: Readonly<Partial<Record<"x" | "y" | "z", Quantity>>>;
  settings?: SolverSettings;
  /** For a batch or for runs: the values that keys and parameters run through. */
  sweep?: Readonly<Record<string, SweepValues>>;
  /** For a batch: the file name without its extension, with `{...}` for swept values. */
  name?: string;
}

export type KindName =
  | "basins"
  | "convergence"
  | "parameter"
  | "parameter-line"
  | "bifurcation"
  | "flow"
  | "attractor"
  | "stability"
  | "stability-line";

/** Made of single runs and not of pixels: a table, and three plots. */
export const RUN_KINDS = ["table", "residuals", "iteration-counts", "efficiency"] as const;
export type RunKind = (typeof RUN_KINDS)[number];

export const SOLVERS = [
  "block",
  "quadratic-spline",
  "boundary-spline",
  "half-power-spline",
  "laplace-hyperbola",
  "numerov",
  "homotopy",
  "rbf-hyperbola",
  "rbf-talbot",
  "rbf-stehfest",
  "rbf-theta",
  "b-spline",
  "rbf-muntz",
] as const;
export const PLOTS = ["solution", "error", "phase", "convergence", "history"] as const;

/** A box, the part of it `where` inequalities hold, a `radius` for each angle theta, or `nodes`. */
export interface DomainKeys {
  readonly x?: QuantityPair;
  readonly y?: QuantityPair;
  readonly z?: QuantityPair;
  readonly where?: string;
  readonly radius?: Quantity;
  /** The coordinates of each, and for one on the boundary then its outward normal. */
  readonly nodes?: readonly (readonly number[])[];
}

/** docs/partial-equations.md describes each. */
export interface SolverSettings {
  stencil?: number;
  kernel?: "mq" | "imq" | "iq" | "ga";
  shape?: number;
  degree?: number | "none";
  inversion?: "euler" | "stehfest";
  shift?: number;
  window?: readonly [first: number, last: number];
  theta?: number;
  averaged?: boolean;
  memory?: "trapezoid" | "rectangle";
  iterations?: number;
  rho?: number;
  powers?: number;
  sigma?: number;
}

export type MarkerShape = "asterisk" | "circle" | "square" | "diamond" | "triangle" | "plus" | "cross";
export const POINT_SETS = ["roots", "fixed", "critical", "attractors"] as const;
export type PointSet = (typeof POINT_SETS)[number];
export type MarkerKeys = PointSet | QuantityPair | { at: PointSet | QuantityPair; shape?: MarkerShape; color?: string };
export type OrbitKeys =
  "critical" | QuantityPair | { start: "critical" | QuantityPair; iterations?: number; color?: string };

/** How a plane is presented. docs/figures.md describes each key. */
export interface FigureKeys {
  /** With a unit: `"84mm"`, `"8.4cm"`, `"3.3in"`, `"238pt"`. */
  width?: string;
  dpi?: number;
  aspect?: number;
  fontSize?: number;
  columns?: number;
  axes?: boolean;
  labels?: boolean | readonly [x: string, y: string] | { x?: string; y?: string };
  title?: string | number;
  legend?: boolean;
  markers?: boolean | PointSet | readonly MarkerKeys[];
  orbits?: readonly OrbitKeys[];
  /** Of an iterate in a bifurcation diagram or an attractor, in points. */
  dotSize?: number;
  supersample?: number;
  palette?: string | readonly string[];
  shading?: boolean;
  /** Whether each way of reaching no attractor has a colour of its own. Otherwise they are all black. */
  failures?: boolean;
  iterationRange?: "auto" | readonly [low: number, high: number];
}

export const COLUMNS = ["iterations", "step", "residual", "acoc", "root", "evaluations", "solves", "time"] as const;

/** How runs are tabulated. */
export interface TableKeys {
  columns?: readonly (typeof COLUMNS)[number][];
  /** Of steps and residuals. */
  significant?: number;
  rootDigits?: number;
}

/** A list, a range, or a range as MATLAB writes it: `"0.1:0.1:0.9"`. */
export type SweepValues = readonly unknown[] | string | { from: number; to: number; step?: number; count?: number };

/** Whether it names a precision beyond float64. */
export const asksForDigits = ({ precision, digits }: Scene): boolean => precision === "dd" || digits !== undefined;

export const figureKeys = ({ figure }: Scene): FigureKeys => (figure === true ? {} : (figure ?? {}));

/** With the keys in order, so that equal scenes give equal text however they were put together. */
export function sceneJson(scene: Scene): string {
  const sorted = (value: object): object =>
    Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  return JSON.stringify(scene, (_, value) =>
    value && typeof value === "object" && !Array.isArray(value) ? sorted(value) : value,
  );
}
