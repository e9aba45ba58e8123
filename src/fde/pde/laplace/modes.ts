// Bounds on how fast the modes of a transformed problem grow and oscillate. Each mode is a pole of the transform, and
// an inversion rule that passes it on the wrong side misses it without a sign.

import { complex } from "../../../numbers/complex.ts";
import { addMultiple } from "../../../numbers/least-squares.ts";
import { largest } from "../../../numbers/lu.ts";
import { asComplex, realParts } from "../../../numbers/sparse/matrix.ts";
import { sparseSolver } from "../../../numbers/sparse/solve.ts";
import { SolverError } from "../../solver-error.ts";
import type { Space } from "../space/space.ts";
import { type Part, symbolOf, type TransformedProblem } from "./transformed.ts";

// These four are rates multiplied by the time.
/** Every contour passes to the right of this growth. */
const HARMLESS_GROWTH = 1;
/** Beyond this growth, the solution overflows. */
const MAX_GROWTH = 600;
/** No growth or frequency beyond this is tried. */
const MAX_TRIED_RATE = 1e6;
/** This decay leaves nothing of a mode. */
const FULL_DECAY = 20;

/** A response counts as positive although the stencils make it dip below 0 by this share of its peak. */
const UNDERSHOOT = 0.3;
/** At this multiple of s, the highest order in time outweighs the others. */
const FAR_RIGHT = 1e9;
/** A condition's coefficient of u is only rounding below this share of its diagonal entry. */
const NEGLIGIBLE_GAIN = 1e-6;
/** The row this far through those of the equation is taken as typical. */
const TYPICAL_ROW = 0.37;
/** The bound on the frequency is sought in steps of this factor. */
const FREQUENCY_STEP = 1.1;

const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

const entriesOfRow = ({ pattern: { starts } }: Space, matrix: Float64Array, row: number): Float64Array =>
  matrix.subarray(starts[row], starts[row + 1]);

/**
 * A rate of at least `least` beyond which no mode grows, to within what is harmless up to a time. Every rule would miss
 * a faster mode alike, so no second rule can find it. The search halves a huge rate until a mode is faster, and then
 * bisects.
 */
export function growthBound(problem: TransformedProblem, least: number, time: number): number {
  const lowest = least + HARMLESS_GROWTH / time;
  const gains = gainsAtBoundary(problem);
  const isBeyondModes = (s: number): boolean => {
    // The signs say nothing of the boundary, and the last rate has to be sure.
    const maySpareSolve = !gains && s !== lowest;
    return (maySpareSolve && absorbsEverywhere(problem, s)) || respondsPositively(problem, s);
  };
  let below = lowest * 2 ** Math.ceil(Math.log2(MAX_TRIED_RATE));
  while (below >= lowest && isBeyondModes(below)) below /= 2;
  if (below < lowest) return least;
  if (below * time > MAX_GROWTH)
    throw new SolverError(
      "the solution grows too fast to be represented, or the problem is ill-posed; check the signs, or end sooner",
    );

  let beyond = 2 * below;
  while ((beyond - below) * time > HARMLESS_GROWTH) {
    const middle = (below + beyond) / 2;
    if (respondsPositively(problem, middle)) beyond = middle;
    else below = middle;
  }
  return beyond;
}

/** Whether a condition p u + q u_n = g feeds the solution, which it does if p and q have opposite signs. */
function gainsAtBoundary({ space, parts }: TransformedProblem): boolean {
  const { starts, columns } = space.pattern;
  const [, ...conditions] = space.laws;
  const gainsAt = (matrix: Float64Array, row: number): boolean => {
    // The weights of a derivative sum to 0, so the row sums to p. The rest of the diagonal has the sign of q.
    const p = sumOf(entriesOfRow(space, matrix, row));
    const diagonal = matrix[columns.indexOf(row, starts[row])];
    return p * (diagonal - p) < -NEGLIGIBLE_GAIN * diagonal ** 2;
  };
  return parts.some(({ matrix }) => conditions.some(({ rows }) => rows.some((row) => gainsAt(matrix, row))));
}

/** At a real s the equation is like c U + d ΔU = F. This gives c or d at each of its rows. */
function coefficientsAt({ space, parts }: TransformedProblem, s: number, kind: "reaction" | "diffusion"): Float64Array {
  const [equation] = space.laws;
  const sum = new Float64Array(equation.rows.length);
  for (const part of parts) addMultiple(sum, symbolOf(part, complex(s)).re, part[kind]);
  return sum;
}

/** The sign that turns the equation into c U - |d| ΔU = F. Without diffusion, the highest order in time sets it. */
function orientationOf(problem: TransformedProblem, s: number): number {
  const diffusion = sumOf(coefficientsAt(problem, s, "diffusion"));
  return Math.sign(-diffusion || sumOf(coefficientsAt(problem, FAR_RIGHT * s, "reaction")));
}

/** If c ≥ 0 everywhere, the maximum principle holds, and s is beyond the modes. */
function absorbsEverywhere(problem: TransformedProblem, s: number): boolean {
  const sign = orientationOf(problem, s);
  return coefficientsAt(problem, s, "reaction").every((c) => sign * c >= 0);
}

/** By the maximum principle, s is beyond the fastest mode just if a positive source has a positive response. */
function respondsPositively(problem: TransformedProblem, s: number): boolean {
  const { laws, nodes } = problem.space;
  const [equation] = laws;
  const sign = orientationOf(problem, s);
  const source = new Float64Array(nodes[0].length);
  for (const row of equation.rows) source[row] = sign;
  const solve = sparseSolver(problem.matrixAt(complex(s)));
  const response = solve(asComplex(source));
  if (!response) return false;
  const rising = realParts(response).sort();
  return rising[0] > -UNDERSHOOT * rising[rising.length - 1];
}

/**
 * A bound on the frequency of the modes that the nodes can hold, and that have not died away by a time. No mode lies
 * where the highest order in time, the inertia, outweighs all the other parts. If the orders span a, the modes lie near
 * the rays arg s = ±π/a, so one of size |s| decays at the rate -|s| cos(π/a).
 */
export function frequencyBound({ space, parts }: TransformedProblem, time: number): number {
  const orders = parts.map(({ order }) => order);
  const damping = Math.max(0, -Math.cos(Math.PI / (Math.max(...orders) - Math.min(...orders))));
  const inertia = parts.reduce((highest, part) => (part.order > highest.order ? part : highest));
  const leastMass = inertia.reaction.reduce((least, mass) => Math.min(least, Math.abs(mass) || Infinity), Infinity);
  const others = parts
    .filter((part) => part !== inertia)
    .map((part) => ({ part, norm: stiffnessOf(space, part) + largest(part.reaction) }));
  const inertiaOutweighs = (s: number): boolean => {
    const rest = others.reduce((sum, { part, norm }) => sum + symbolOf(part, complex(s)).re * norm, 0);
    return symbolOf(inertia, complex(s)).re * leastMass > rest;
  };
  let frequency = 1 / time;
  while (!inertiaOutweighs(frequency) && frequency * time * damping < FULL_DECAY && frequency * time < MAX_TRIED_RATE) {
    frequency *= FREQUENCY_STEP;
  }
  return frequency;
}

/** Estimates the largest eigenvalue of a part's diffusion: a typical row's norm, scaled to the largest coefficient. */
function stiffnessOf(space: Space, { matrix, diffusion }: Part): number {
  const strongest = largest(diffusion);
  if (strongest === 0) return 0;
  const [equation] = space.laws;
  const typical = Math.floor(TYPICAL_ROW * equation.rows.length);
  const rowNorm = sumOf(entriesOfRow(space, matrix, equation.rows[typical]).map(Math.abs));
  return (rowNorm * strongest) / (Math.abs(diffusion[typical]) || strongest);
}
