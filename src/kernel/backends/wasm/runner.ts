import { Recent } from "../../../recent.ts";
import { answerHostCall } from "../cpu/host-calls.ts";
import type { Floats, PlainTile, Program, WasmModule } from "../cpu/program.ts";
import { fatesFor, onlyMarks, type TileFates } from "../engine.ts";
import { HOST_OFFSET, VECTOR_BYTES } from "./layout.ts";
import { collectMarks, roomForMarks } from "./marks.ts";
import { unpackTotals } from "./packed-totals.ts";
import { Rounds } from "./rounds.ts";
import { BATCH, layOut } from "./workspace.ts";

type Exports = { memory: WebAssembly.Memory; run(...args: number[]): void };

/** Runs tiles on the thread that calls it. */
export class Runner {
  private readonly instances = new Recent<Exports>(4);
  private floats: Floats = new Float64Array();

  run(code: WasmModule, program: Program, tile: PlainTile): TileFates {
    const { memory, run } = this.instantiate(code);
    const { maxIter, markedIterations } = program;
    const space = layOut(memory, program, tile.columns.length, roomForMarks(tile, markedIterations));
    this.floats = space.all;
    if (markedIterations) return onlyMarks(collectMarks({ maxIter, markedIterations, tile, space, run }));
    const fates = fatesFor(tile, program.withEnds);
    const rounds = new Rounds(program, tile, space, run, fates);
    for (let done = 0; done < tile.count; done += BATCH) rounds.follow(done, Math.min(BATCH, tile.count - done));
    return { ...fates, totals: unpackTotals(space.totals) };
  }

  private instantiate({ module, moduleId }: WasmModule): Exports {
    const host = { call: (index: number, parts: number): void => this.callHost(index, parts) };
    return this.instances.get(String(moduleId), () => new WebAssembly.Instance(module, { host }).exports as Exports);
  }

  private callHost(index: number, parts: number): void {
    const bytes = this.floats.BYTES_PER_ELEMENT;
    answerHostCall(this.floats.subarray(HOST_OFFSET / bytes), index, parts, VECTOR_BYTES / bytes);
  }
}
