import type { Fates } from "../backends/engine.ts";
import { byModulus, type RootRegistry } from "../dynamics/root-registry.ts";
import { OUTCOMES } from "../language/stop-rule.ts";
import type { Attractor, Report } from "./report.ts";

const OFFSET = -OUTCOMES.stalled;

/** Many short calls are optimised sooner and better than one long one. */
const PIECE = 2 ** 14;

/** In runs of one label, which keeps the sums in registers. */
function count(label: Int32Array, iterations: Int32Array, pixels: Float64Array, sums: Float64Array): void {
  const { length } = label;
  for (let start = 0, end = 0; start < length; start = end) {
    const current = label[start];
    let sum = 0;
    while (end < length && label[end] === current) sum += iterations[end++];
    pixels[current + OFFSET] += end - start;
    sums[current + OFFSET] += sum;
  }
}

/** Counts pixels and their iterations by label. */
export class Tally {
  private readonly registry: RootRegistry;
  private readonly pixels: number[] = [];
  private readonly iterations: number[] = [];
  private total = 0;

  constructor(registry: RootRegistry) {
    this.registry = registry;
  }

  add({ label, iterations }: Fates): void {
    const slots = this.registry.roots.length + OFFSET;
    const [pixels, sums] = [new Float64Array(slots), new Float64Array(slots)];
    for (let start = 0; start < label.length; start += PIECE) {
      count(label.subarray(start, start + PIECE), iterations.subarray(start, start + PIECE), pixels, sums);
    }
    for (let slot = 0; slot < slots; slot++) {
      this.pixels[slot] = (this.pixels[slot] ?? 0) + pixels[slot];
      this.iterations[slot] = (this.iterations[slot] ?? 0) + sums[slot];
    }
    this.total += label.length;
  }

  /** The registry's numbers in the report's order. Roots that orbits revealed come in whatever order the tiles did. */
  reportedRoots(): number[] {
    const { roots, isComplete } = this.registry;
    const all = roots.map((_, root) => root);
    if (isComplete) return all;
    return all
      .filter((root) => this.pixels[root + OFFSET] > 0)
      .sort((a, b) => byModulus(roots[a].point, roots[b].point));
  }

  summary(): Pick<Report, "attractors" | "converged" | "meanIterations" | "outcomes"> {
    const sum = (values: number[], labels: number[]): number =>
      labels.reduce((total, label) => total + values[label + OFFSET], 0);
    const share = (...labels: number[]): number => sum(this.pixels, labels) / this.total;
    const mean = (labels: number[]): number | null => sum(this.iterations, labels) / sum(this.pixels, labels) || null;
    const roots = this.reportedRoots();
    const attractors = roots.map(
      (root): Attractor => ({
        type: "root",
        points: [this.registry.roots[root].point],
        share: share(root),
        meanIterations: mean([root]),
        paletteIndex: root < this.registry.stableCount ? root : null,
      }),
    );
    const { limit, escaped, singular, stalled } = OUTCOMES;
    const outcomes = {
      limit: share(limit),
      escaped: share(escaped),
      singular: share(singular),
      stalled: share(stalled),
    };
    return { attractors, converged: sum(this.pixels, roots) / this.total, meanIterations: mean(roots), outcomes };
  }
}
