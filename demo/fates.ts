// How the page tells what became of a start. kinds.ts says which wording each kind of picture takes.

import type { Orbit } from "dynplane/interactive";
import { type Attractor, attractorText } from "./words.ts";

/** The ways of reaching no attractor. */
export type Failure = Exclude<Orbit["outcome"], "root"> | "absent";
export type FailureWords = Readonly<Record<Failure, string>>;

/** The fate of a pixel or of an orbit. */
export interface Fate {
  readonly attractor?: Attractor;
  readonly failure?: Failure;
  readonly iterations: number;
}

export type FateText = (fate: Fate, isSystem: boolean) => string;

/** The labels of failures run from -1 down. */
const FAILURES_BY_LABEL: readonly Failure[] = ["limit", "escaped", "singular", "stalled", "absent"];

export const failureOf = (label: number): Failure | undefined => FAILURES_BY_LABEL[-1 - label];

export const ITERATION_FAILURES: FailureWords = {
  limit: "iteration limit",
  escaped: "escaped",
  singular: "singular step",
  stalled: "stopped short",
  absent: "nothing to follow",
};

export const FLOW_FAILURES: FailureWords = { ...ITERATION_FAILURES, limit: "undecided", singular: "failed step" };

export function iterationFateText({ attractor, failure, iterations }: Fate, isSystem: boolean): string {
  if (failure === "absent") return ITERATION_FAILURES.absent;
  const count = `after ${iterations} ${iterations === 1 ? "iteration" : "iterations"}`;
  if (!attractor) return `${failure ? ITERATION_FAILURES[failure] : ""} ${count}`;
  const name = attractorText(attractor, isSystem);
  if (attractor.type !== "root") return name;
  return attractor.points.length === 1 ? `root ${name} ${count}` : `${name} ${count}`;
}

export function flowFateText({ attractor, failure, iterations }: Fate, isSystem: boolean): string {
  if (attractor) return `${attractorText(attractor, isSystem)}, near it from step ${iterations}`;
  return failure ? FLOW_FAILURES[failure] : "";
}

export function stabilityText({ failure }: Fate): string {
  return failure ? "no strange fixed point attracts" : "a strange fixed point attracts";
}

/** In a stability plane, a pixel's count is the modulus of the multiplier in hundredths. */
export function multiplierText(fate: Fate): string {
  return fate.failure ? stabilityText(fate) : `${stabilityText(fate)}, |multiplier| ${fate.iterations / 100}`;
}
