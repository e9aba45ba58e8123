import type { Tile, TileFates } from "../engine.ts";
import { PARAMETERS, PARKED, type Parameter, TOTAL_SHIFT } from "./layout.ts";
import { BATCH, type Floats, GROUP, type Program, type Workspace } from "./workspace.ts";

/** In a form that can be sent to another thread. */
export interface PlainTile extends Omit<Tile, "starts"> {
  readonly isGrid: boolean;
  /** The starts as `wordsOf` gives them, in pairs of an x and a y. */
  readonly columns: readonly Float64Array[];
}

/** The lengths of rounds have many divisors, which are the periods of the cycles that they find. */
const LENGTHS = [12, 24, 60, 120, 360, 840, 2520, 27720];

/** Long where the last round ended few orbits, since parking one costs as much as some iterations. */
function nextLength(begin: number, left: number, endedShare: number): number {
  const wanted = begin * (endedShare > 0.25 ? 0.5 : 2.5);
  const length = LENGTHS.find((one) => one >= wanted) ?? LENGTHS[LENGTHS.length - 1];
  return left < 1.5 * length ? left : length;
}

/** From the high word of a total. */
export const countIn = (word: number): number => word >>> (TOTAL_SHIFT - 32);

/** In the tile, of each orbit of a later round. */
const places = new Int32Array(BATCH);

/** Takes a tile's starts through the rounds. Between two, the orbits that go on close ranks, so that few lanes idle. */
export class Rounds {
  private readonly program: Program;
  private readonly tile: PlainTile;
  private readonly space: Workspace;
  private readonly fates: TileFates;
  private readonly columns: readonly Floats[];
  private readonly round: (count: number, begin: number, end: number) => void;

  constructor(program: Program, tile: PlainTile, space: Workspace, run: (...args: number[]) => void, fates: TileFates) {
    [this.program, this.tile, this.space, this.fates] = [program, tile, space, fates];
    this.columns = tile.columns.map((column) => (program.word === "f32" ? new Float32Array(column) : column));
    const at = (array: ArrayBufferView | undefined): number => array?.byteOffset ?? 0;
    const { columns, states, ends } = space;
    const [variedX, variedY] = [0, 1].map((axis) => at(columns[2 * program.words + axis]));
    const stride = at(states[1]) - at(states[0]);
    const values: Record<Parameter, number> = {
      ...{
        count: 0,
        begin: 0,
        end: 0,
        findsCycles: 0,
        parked: at(space.parked),
        maxIter: program.maxIter,
        ...space.tables,
      },
      ...{ x: at(columns[0]), y: at(columns[1]), lowOffset: 2 * stride, variedX, variedY },
      ...{ states: at(states[0]), stateStride: stride, endX: at(ends[0]), endY: at(ends[1]) },
      ...{ label: at(space.label), iterations: at(space.iterations), totals: at(space.totals) - 8 * PARKED },
    };
    const constant = PARAMETERS.slice(4).map((name) => values[name]);
    this.round = (count, begin, end) => {
      // Where its end point is wanted, an orbit has to be where it would be at the limit.
      const findsCycles = begin > 0 && (!program.withEnds || (program.maxIter - end) % (end - begin) === 0);
      run(count, begin, end, Number(findsCycles), ...constant);
    };
  }

  follow(first: number, size: number): void {
    const { maxIter, words } = this.program;
    const { label, iterations, totals, states, columns, parked } = this.space;
    const { fates } = this;
    this.place(first, size);
    let [count, begin, end] = [size, 0, Math.min(maxIter, LENGTHS[0] + (maxIter % LENGTHS[0]))];
    for (;;) {
      totals.fill(0, 0, 2);
      this.round(count, begin, end);
      if (begin === 0) {
        fates.label.set(label.subarray(0, size), first);
        fates.iterations.set(iterations.subarray(0, size), first);
      } else this.scatter(count);
      if (fates.ends) this.copyEnds(fates.ends, count, begin === 0 ? first : undefined);

      const left = countIn(totals[1]);
      if (left === 0) return;
      for (let k = 0; k < left; k++) places[k] = begin === 0 ? first + parked[k] : places[parked[k]];
      for (const array of [...states, ...columns.slice(2 * words)]) closeRanks(array, parked, left);
      [count, begin, end] = [left, end, end + nextLength(end, maxIter - end, 1 - left / count)];
    }
  }

  private place(first: number, size: number): void {
    const { isGrid } = this.tile;
    const width = this.columns[0].length;
    this.columns.forEach((source, k) => {
      const target = this.space.columns[k];
      for (let done = 0; done < size; ) {
        const index = this.tile.first + first + done;
        const [column, length] = [index % width, Math.min(size - done, width - (index % width))];
        if (isGrid && k % 2) target.fill(source[Math.floor(index / width)], done, done + length);
        else target.set(source.subarray(column, column + length), done);
        done += length;
      }
      pad(target, size);
    });
  }

  private scatter(count: number): void {
    const [{ label, iterations }, { fates }] = [this.space, this];
    for (let k = 0; k < count; k++) {
      fates.label[places[k]] = label[k];
      fates.iterations[places[k]] = iterations[k];
    }
  }

  private copyEnds(ends: Float64Array, count: number, first: number | undefined): void {
    const [x, y] = this.space.ends;
    for (let k = 0; k < count; k++) {
      const place = first === undefined ? places[k] : first + k;
      ends[2 * place] = x[k];
      ends[2 * place + 1] = y[k];
    }
  }
}

/** The spare lanes of the last group repeat the last orbit, so that they end when it does. */
function pad(array: Floats, count: number): void {
  array.fill(array[count - 1], count, count + GROUP);
}

function closeRanks(array: Floats, parked: Int32Array, count: number): void {
  for (let k = 0; k < count; k++) array[k] = array[parked[k]];
  pad(array, count);
}
