import type { RootRegistry } from "../../analysis/roots/root-registry.ts";
import type { Engine, TileFates } from "../../kernel/backends/engine.ts";
import { countOf, pickStarts, type Starts } from "../../kernel/backends/starts.ts";
import { runInTiles } from "../../kernel/tiles/tiles.ts";
import { Traced } from "../../kernel/tiles/traced.ts";
import { candidateRadius, type StopRule } from "../../language/stop-rule.ts";

/** Every iteration measures the distance to each root in the table, so it is kept short. */
export const SHORT_TABLE = 8;

/**
 * Labels starts with the registry's numbers. Where the roots are not all known, an orbit that ends unlabelled beside a
 * root is run again with that root in the table, so its label and count are those that a full table would have given.
 */
export class Tracer {
  readonly registry: RootRegistry;
  private readonly rule: StopRule;
  private readonly signal: AbortSignal | undefined;
  private readonly hits = new Map<number, number>();

  constructor(registry: RootRegistry, rule: StopRule, signal: AbortSignal | undefined) {
    this.registry = registry;
    this.rule = rule;
    this.signal = signal;
  }

  async trace(
    engine: Engine,
    starts: Starts,
    onDone?: (count: number) => void,
    fates = new Traced(countOf(starts)),
  ): Promise<Traced> {
    const table = this.favourites();
    const waiting = new Map<number, number[]>();
    await this.run(engine, starts, table, (tile, first) => {
      fates.store(tile, first, table);
      const setAside = this.setAside(tile, first, table, waiting);
      onDone?.(tile.label.length - setAside);
    });

    const roots = [...waiting.keys()];
    for (let k = 0; k < roots.length; k += SHORT_TABLE) {
      const batch = roots.slice(k, k + SHORT_TABLE);
      const pixels = batch.flatMap((root) => waiting.get(root) ?? []);
      await this.run(engine, pickStarts(starts, pixels), batch, (tile, first) => {
        tile.label.forEach((label, i) => {
          fates.replace(pixels[first + i], label >= 0 ? batch[label] : label, tile.iterations[i]);
        });
        onDone?.(tile.label.length);
      });
    }
    for (const [label, { pixels }] of fates.totals) this.hits.set(label, (this.hits.get(label) ?? 0) + pixels);
    return fates;
  }

  private run(engine: Engine, starts: Starts, table: number[], store: Parameters<typeof runInTiles>[2]): Promise<void> {
    const roots = table.map((index) => this.registry.roots[index].point);
    return runInTiles(engine, { starts, roots, maxIter: this.rule.maxIter, signal: this.signal }, store);
  }

  /** All the roots if they are known; otherwise those that orbits have reached most often so far. */
  private favourites(): number[] {
    const all = [...this.registry.roots.keys()].filter((label) => this.registry.groupOf(label).type === "root");
    if (this.registry.isComplete) return all;
    return all.sort((a, b) => (this.hits.get(b) ?? 0) - (this.hits.get(a) ?? 0)).slice(0, SHORT_TABLE);
  }

  /** Notes the pixels that ended at a root outside the table, and counts them. */
  private setAside({ label, ends }: TileFates, first: number, table: number[], waiting: Map<number, number[]>): number {
    const radius = candidateRadius(this.rule);
    let count = 0;
    for (let i = 0; ends && i < label.length; i++) {
      if (label[i] >= 0 || Number.isNaN(ends[2 * i])) continue;
      const root = this.registry.identify([ends[2 * i], ends[2 * i + 1]], radius);
      if (root < 0 || table.includes(root)) continue;
      if (!waiting.has(root)) waiting.set(root, []);
      waiting.get(root)?.push(first + i);
      count++;
    }
    return count;
  }
}
