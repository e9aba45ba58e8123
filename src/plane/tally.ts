import { addTotal, type Totals } from "../backends/totals.ts";
import { byModulus, type RootRegistry } from "../dynamics/root-registry.ts";
import { OUTCOMES } from "../language/stop-rule.ts";
import type { Attractor, Report } from "./report.ts";

/** Turns the totals of a plane's bands into the report's shares and means. */
export class Tally {
  private readonly registry: RootRegistry;
  private readonly totals: Totals = new Map();

  constructor(registry: RootRegistry) {
    this.registry = registry;
  }

  add(totals: Totals): void {
    for (const [label, { pixels, iterations }] of totals) addTotal(this.totals, label, pixels, iterations);
  }

  /** The registry's numbers in the report's order. Roots that orbits revealed come in whatever order the tiles did. */
  reportedRoots(): number[] {
    const { roots, isComplete } = this.registry;
    const all = roots.map((_, root) => root);
    if (isComplete) return all;
    return all
      .filter((root) => this.sum("pixels", [root]) > 0)
      .sort((a, b) => byModulus(roots[a].point, roots[b].point));
  }

  summary(): Pick<Report, "attractors" | "converged" | "meanIterations" | "outcomes"> {
    const total = this.sum("pixels", [...this.totals.keys()]);
    const share = (labels: number[]): number => this.sum("pixels", labels) / total;
    const mean = (labels: number[]): number | null =>
      this.sum("iterations", labels) / this.sum("pixels", labels) || null;
    const roots = this.reportedRoots();
    const attractors = roots.map(
      (root): Attractor => ({
        type: "root",
        points: [this.registry.roots[root].point],
        share: share([root]),
        meanIterations: mean([root]),
        paletteIndex: root < this.registry.stableCount ? root : null,
      }),
    );
    const outcomes = Object.fromEntries(Object.entries(OUTCOMES).map(([name, label]) => [name, share([label])]));
    return {
      attractors,
      converged: share(roots),
      meanIterations: mean(roots),
      outcomes: outcomes as Report["outcomes"],
    };
  }

  private sum(what: "pixels" | "iterations", labels: readonly number[]): number {
    return labels.reduce((sum, label) => sum + (this.totals.get(label)?.[what] ?? 0), 0);
  }
}
