import { type RootRegistry, sortedByModulus } from "../../analysis/roots/root-registry.ts";
import { addTotals, type Totals } from "../../kernel/backends/totals.ts";
import { type Attractor, outcomesBy, type Report } from "../report.ts";

export type Summary = Pick<Report, "attractors" | "converged" | "meanIterations" | "outcomes">;

/** Turns the totals of a plane's bands into the report's shares and means. */
export class Tally {
  private readonly registry: RootRegistry;
  private readonly totals: Totals = new Map();

  constructor(registry: RootRegistry) {
    this.registry = registry;
  }

  add(totals: Totals): void {
    addTotals(this.totals, totals);
  }

  /** The registry's numbers in the report's order. Roots that orbits revealed come in whatever order the tiles did. */
  reportedRoots(): number[] {
    const { roots, isComplete } = this.registry;
    const all = roots.map((_, root) => root);
    if (isComplete) return all;
    const reached = all.filter((root) => !roots[root].group && this.sum("pixels", [root]) > 0);
    const groups = all.filter((label) => roots[label].group);
    return [...sortedByModulus(reached, (root) => roots[root].point), ...groups];
  }

  summary(): Summary {
    const total = this.sum("pixels", [...this.totals.keys()]);
    const share = (labels: number[]): number => this.sum("pixels", labels) / total;
    const mean = (labels: number[]): number | null =>
      this.sum("iterations", labels) / this.sum("pixels", labels) || null;
    const labels = this.reportedRoots();
    const roots = labels.filter((label) => this.registry.groupOf(label).type === "root");
    const attractors = labels.map(
      (label): Attractor => ({
        ...this.registry.groupOf(label),
        share: share([label]),
        meanIterations: this.registry.groupOf(label).type === "root" ? mean([label]) : null,
        paletteIndex: label < this.registry.stableCount ? label : null,
      }),
    );
    return {
      attractors,
      converged: share(roots),
      meanIterations: mean(roots),
      outcomes: outcomesBy((label) => share([label])),
    };
  }

  private sum(what: "pixels" | "iterations", labels: readonly number[]): number {
    return labels.reduce((sum, label) => sum + (this.totals.get(label)?.[what] ?? 0), 0);
  }
}
