import { DEFAULT_KIND, kindOf } from "./kinds.ts";
import type { Scene } from "./scene.ts";

export const DEFAULTS = {
  kind: DEFAULT_KIND,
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
  boxSize: 5,
} as const satisfies Scene;

/** Where the iterates themselves are drawn, they need time to settle. */
const MAX_ITER_OF_ITERATES = 1000;

export type SceneWithDefaults = Scene & Required<Pick<Scene, keyof typeof DEFAULTS>>;

export function withDefaults(scene: Scene): SceneWithDefaults {
  const maxIter = kindOf(scene).shows === "iterates" ? MAX_ITER_OF_ITERATES : DEFAULTS.maxIter;
  return {
    ...DEFAULTS,
    maxIter,
    ...Object.fromEntries(Object.entries(scene).filter(([, value]) => value !== undefined)),
  };
}
