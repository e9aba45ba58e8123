import { Recent } from "../../../recent.ts";
import { FLOAT64 } from "../../compile/evaluate.ts";
import { fatesFor, type TileFates } from "../engine.ts";
import { HOST_FUNCTIONS, HOST_OFFSET, VECTOR_BYTES } from "./layout.ts";
import { unpackTotals } from "./packed-totals.ts";
import { type PlainTile, Rounds } from "./rounds.ts";
import { BATCH, type Floats, layOut, type Program } from "./workspace.ts";

type Exports = { memory: WebAssembly.Memory; run(...args: number[]): void };

/** Runs tiles on the thread that calls it. */
export class Runner {
  private readonly instances = new Recent<Exports>(4);
  private floats: Floats = new Float64Array();

  run(program: Program, tile: PlainTile): TileFates {
    const { memory, run } = this.instantiate(program);
    const space = layOut(memory, program, tile.columns.length);
    this.floats = space.all;
    const fates = fatesFor(tile, program.withEnds);
    const rounds = new Rounds(program, tile, space, run, fates);
    for (let done = 0; done < tile.count; done += BATCH) rounds.follow(done, Math.min(BATCH, tile.count - done));
    return { ...fates, totals: unpackTotals(space.totals) };
  }

  private instantiate({ module, moduleId }: Program): Exports {
    const host = { call: (index: number, parts: number): void => this.callHost(index, parts) };
    return this.instances.get(String(moduleId), () => new WebAssembly.Instance(module, { host }).exports as Exports);
  }

  /** Computes a special function for each lane, from the vectors at `HOST_OFFSET`, and leaves the results there. */
  private callHost(index: number, parts: number): void {
    const { floats } = this;
    const lanes = VECTOR_BYTES / floats.BYTES_PER_ELEMENT;
    const first = HOST_OFFSET / floats.BYTES_PER_ELEMENT;
    for (let at = first; at < first + lanes; at++) {
      const args = Array.from({ length: parts }, (_, k) => floats[at + k * lanes]);
      const [re, im] = FLOAT64.call(HOST_FUNCTIONS[index], args);
      floats[at] = re;
      floats[at + lanes] = im;
    }
  }
}
