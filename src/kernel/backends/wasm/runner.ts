import { Recent } from "../../../recent.ts";
import { FLOAT64 } from "../../compile/evaluate.ts";
import { fatesFor, type TileFates } from "../engine.ts";
import { addTotal, type Totals } from "../totals.ts";
import { HOST_FUNCTIONS, HOST_OFFSET, PARKED, TOTAL_SHIFT, VECTOR_BYTES } from "./layout.ts";
import { countIn, type PlainTile, Rounds } from "./rounds.ts";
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
    return { ...fates, totals: unpack(space.totals) };
  }

  private instantiate({ module, moduleId }: Program): Exports {
    const host = { call: (index: number, parts: number): void => this.callHost(index, parts) };
    return this.instances.get(String(moduleId), () => new WebAssembly.Instance(module, { host }).exports as Exports);
  }

  private callHost(index: number, parts: number): void {
    const { floats } = this;
    const [lanes, first] = [VECTOR_BYTES, HOST_OFFSET].map((bytes) => bytes / floats.BYTES_PER_ELEMENT);
    for (let at = first; at < first + lanes; at++) {
      const args = Array.from({ length: parts }, (_, k) => floats[at + k * lanes]);
      [floats[at], floats[at + lanes]] = FLOAT64.call(HOST_FUNCTIONS[index], args);
    }
  }
}

function unpack(packed: Uint32Array): Totals {
  const totals: Totals = new Map();
  for (let k = 2; k < packed.length; k += 2) {
    const iterations = packed[k] + 2 ** 32 * (packed[k + 1] % 2 ** (TOTAL_SHIFT - 32));
    if (countIn(packed[k + 1]) > 0) addTotal(totals, k / 2 + PARKED, countIn(packed[k + 1]), iterations);
  }
  return totals;
}
