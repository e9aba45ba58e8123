import type { Point } from "../../numbers/point.ts";
import type { HostNumbers } from "./evaluate.ts";

/** A task's numbers, at least as precise as the kernel that they are for. */
export interface Host<T> {
  readonly numbers: HostNumbers<T>;
  readonly parameters: ReadonlyMap<string, readonly [re: T, im: T]>;
  root(point: Point): readonly [T, T];
  quadrature(): (readonly [node: T, weight: T])[];
  /** Splits a number into the two words of the kernel's format. */
  words(value: T): readonly [high: number, low: number];
}
