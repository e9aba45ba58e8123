// Doubling the nodes at a few pixels shows both too few nodes and an f that is not analytic along the way.

import { exactStartAt, startAt } from "../../kernel/backends/starts.ts";
import { percent, samplePixels } from "../../kernel/tiles/sample.ts";
import { type Iteration, usesQuadrature } from "../../language/iteration.ts";
import type { Arithmetic } from "../../numbers/arithmetic.ts";
import { complex } from "../../numbers/complex.ts";
import { complex64 } from "../../numbers/float64.ts";
import { bitsFor } from "../../numbers/multiprecision/mpfr.ts";
import { Interpreter } from "../../reference/interpreter.ts";
import { float64FunctionOf, PrecisePlane } from "../../reference/precise.ts";
import { ampleDigits, isDeep } from "../precision/precisions.ts";
import type { Sampling } from "../sampling.ts";

const SAMPLED_PIXELS = 64;
const TOLERANCE = 1e-5;

/** For a plane whose pixels are starts. */
export async function quadratureWarnings(iteration: Iteration, { grid, resolution }: Sampling): Promise<string[]> {
  if (!usesQuadrature(iteration)) return [];
  const pixels = samplePixels(grid, SAMPLED_PIXELS);
  if (!isDeep(resolution) || float64FunctionOf(iteration)) {
    const starts = pixels.map((pixel) => complex(...startAt(grid, pixel)));
    return warningsAt(iteration, complex64, starts, TOLERANCE);
  }
  // An error as small as the spacing moves the picture, and the samples of so narrow a view are all alike.
  const plane = await PrecisePlane.load(bitsFor(ampleDigits(resolution)), iteration);
  const start = plane.point(exactStartAt(grid, pixels[0]));
  return warningsAt(iteration, plane.complex, [start], 2 ** -resolution.bitsAtScale);
}

/** For a plane whose starts are the real numbers along its x axis. */
export function realQuadratureWarnings(iteration: Iteration, { grid }: Sampling): string[] {
  if (!usesQuadrature(iteration)) return [];
  const starts = samplePixels(grid, SAMPLED_PIXELS).map((pixel) => complex(startAt(grid, pixel)[0]));
  return warningsAt(iteration, complex64, starts, TOLERANCE);
}

function warningsAt<T>(
  iteration: Iteration,
  arithmetic: Arithmetic<T>,
  points: readonly T[],
  tolerance: number,
): string[] {
  const { nodes } = iteration;
  const { sub, magnitude } = arithmetic;
  const coarse = new Interpreter(arithmetic, iteration);
  const fine = new Interpreter(arithmetic, { ...iteration, nodes: 2 * nodes });
  const unsettled = points.filter((z) => {
    const value = fine.fractionalDerivative(z);
    return magnitude(sub(coarse.fractionalDerivative(z), value)) > tolerance * magnitude(value);
  });
  if (unsettled.length === 0) return [];
  const share = percent(unsettled.length / points.length);
  const finding = `the fractional derivative has not settled with ${nodes} nodes at ${share} of sampled pixels`;
  return [`${finding}; raise nodes, or move terminal if f has a singularity or a cut on the way from it`];
}
