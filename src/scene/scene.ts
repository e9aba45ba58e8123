/** A number, or a formula without names such as `"-3/5"`, `"2 pi"` or `"1+2i"`. */
export type Quantity = number | string;

export type QuantityPair = readonly [Quantity, Quantity];

/** What to draw. docs/scenes.md describes each key. */
export interface Scene {
  version?: 1;
  kind?: "basins";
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
  tol?: number;
  stop?: "root" | "step" | "residual" | "either";
  rootRadius?: number;
  escapeRadius?: number;
  roots?: "auto" | readonly QuantityPair[];
  backend?: "auto" | "webgpu" | "wasm" | "reference";
  precision?: "auto" | "f32" | "f64";
}

export const DEFAULTS = {
  method: "newton",
  dividedDifference: "symmetric",
  derivative: "caputo",
  terminal: 0,
  nodes: 32,
  size: 1000,
  grid: "inclusive",
  maxIter: 50,
  tol: 1e-3,
  stop: "root",
  roots: "auto",
  backend: "auto",
  precision: "auto",
} as const satisfies Scene;

export type SceneWithDefaults = Scene & Required<Pick<Scene, keyof typeof DEFAULTS>>;

export function withDefaults(scene: Scene): SceneWithDefaults {
  return { ...DEFAULTS, ...Object.fromEntries(Object.entries(scene).filter(([, value]) => value !== undefined)) };
}
