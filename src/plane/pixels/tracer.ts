import type { RootRegistry } from "../../analysis/roots/root-registry.ts";
import type { Backends } from "../../kernel/backends/backends.ts";
import { candidatesIn, type Engine, type Fates, type TileFates } from "../../kernel/backends/engine.ts";
import { countOf, pickStarts, type Starts } from "../../kernel/backends/starts.ts";
import { inParts } from "../../kernel/tiles/chores.ts";
import { packedFates } from "../../kernel/tiles/packed.ts";
import { runInTiles, type Work } from "../../kernel/tiles/tiles.ts";
import { Traced } from "../../kernel/tiles/traced.ts";
import { candidateRadius, type StopRule } from "../../language/stop-rule.ts";

/** Every iteration measures the distance to each root in the table, so it is kept short. */
export const SHORT_TABLE = 8;

/** The pixels that ended beside each root that was not in the table. */
type Waiting = Map<number, number[]>;

/**
 * Labels starts with the registry's numbers. Where the roots are not all known, an orbit that ends unlabelled beside a
 * root is run again with that root in the table, so its label and count are those that a full table would have given.
 */
export class Tracer {
  private readonly backends: Backends;
  private readonly registry: RootRegistry;
  private readonly rule: StopRule;
  private readonly signal: AbortSignal | undefined;
  private readonly hits = new Map<number, number>();

  constructor(backends: Backends, registry: RootRegistry, rule: StopRule, signal: AbortSignal | undefined) {
    this.backends = backends;
    this.registry = registry;
    this.rule = rule;
    this.signal = signal;
  }

  /** Traces a sample, into plain arrays. */
  async trace(engine: Engine, starts: Starts): Promise<Traced<Fates>> {
    const fates = Traced.wide(this.backends.cpuThreads, countOf(starts));
    await this.traceInto(fates, engine, starts);
    return fates;
  }

  /** Packed room for the fates of so many pixels, which the engine's threads can write into. */
  roomFor(engine: Engine, count: number): Traced {
    const { isComplete, roots } = this.registry;
    const labels = isComplete ? roots.length : Infinity;
    const packing = { labels, maxIter: this.rule.maxIter, forThreads: engine.concurrency > 1 };
    return new Traced(this.backends.cpuThreads, packedFates(count, packing));
  }

  /** `onDone` is called with the number of starts that have just got their final label. */
  async traceInto(fates: Traced, engine: Engine, starts: Starts, onDone?: (count: number) => void): Promise<void> {
    const table = this.favourites();
    const waiting: Waiting = new Map();
    await runInTiles(engine, { ...this.workOf(starts, table), into: fates }, (tile, first) => {
      fates.store(tile, first, table);
      const setAside = this.setAside(tile, first, table, waiting);
      onDone?.(tile.label.length - setAside);
    });
    await fates.relabel(table);

    // The batches are small, so they run side by side to keep the threads busy.
    const roots = [...waiting.keys()];
    const rerun = async (from: number, to: number): Promise<void> => {
      const batch = roots.slice(from, to);
      const pixels = batch.flatMap((root) => waiting.get(root) ?? []);
      await runInTiles(engine, this.workOf(pickStarts(starts, pixels), batch), (tile, first) => {
        fates.replaceAll(pixels.slice(first, first + tile.label.length), tile, batch);
        onDone?.(tile.label.length);
      });
    };
    const atOnce = SHORT_TABLE * engine.concurrency;
    for (let first = 0; first < roots.length; first += atOnce) {
      const count = Math.min(atOnce, roots.length - first);
      await inParts(count, SHORT_TABLE, (from, to) => rerun(first + from, first + to));
    }
    for (const [label, { pixels }] of fates.totals) this.hits.set(label, (this.hits.get(label) ?? 0) + pixels);
  }

  private workOf(starts: Starts, table: readonly number[]): Work {
    const roots = table.map((index) => this.registry.roots[index].point);
    return { starts, roots, maxIter: this.rule.maxIter, signal: this.signal };
  }

  /** All the roots if they are known; otherwise those that orbits have reached most often so far. */
  private favourites(): number[] {
    const all = [...this.registry.roots.keys()].filter((label) => this.registry.groupOf(label).type === "root");
    if (this.registry.isComplete) return all;
    return all.sort((a, b) => (this.hits.get(b) ?? 0) - (this.hits.get(a) ?? 0)).slice(0, SHORT_TABLE);
  }

  /** Notes the pixels that ended at a root outside the table, and counts them. */
  private setAside(tile: TileFates, first: number, table: readonly number[], waiting: Waiting): number {
    const { ends } = tile;
    if (!ends) return 0;
    const radius = candidateRadius(this.rule);
    let count = 0;
    for (const i of tile.candidates ?? candidatesIn(tile)) {
      const root = this.registry.identify([ends[2 * i], ends[2 * i + 1]], radius);
      if (root < 0 || table.includes(root)) continue;
      if (!waiting.has(root)) waiting.set(root, []);
      waiting.get(root)?.push(first + i);
      count++;
    }
    return count;
  }
}
