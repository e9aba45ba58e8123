import type { Floats, PlainTile, Program } from "../cpu/program.ts";
import { firstRoundLength, ROUND_LENGTHS } from "../cpu/round-lengths.ts";
import type { TileFates } from "../engine.ts";
import { PARKED, TILE_PARAMETERS, type TileParameter, TOTAL_BYTES } from "./layout.ts";
import { takeParkedCount } from "./packed-totals.ts";
import { ARRAY_BYTES, BATCH, GROUP, type Workspace } from "./workspace.ts";

/** A round is long if the last one ended few orbits, since parking one costs as much as some iterations. */
function nextLength(iterationsDone: number, iterationsLeft: number, endedShare: number): number {
  const wanted = iterationsDone * (endedShare > 0.25 ? 0.5 : 2.5);
  const length = ROUND_LENGTHS.find((one) => one >= wanted) ?? ROUND_LENGTHS[ROUND_LENGTHS.length - 1];
  return iterationsLeft < 1.5 * length ? iterationsLeft : length;
}

/** The place in the tile of each orbit of a later round. */
const places = new Int32Array(BATCH);

type WasmFunction = (...args: number[]) => void;

/** Takes a tile's starts through the rounds. Between two, the orbits that go on close ranks, so that few lanes idle. */
export class Rounds {
  private readonly program: Program;
  private readonly tile: PlainTile;
  private readonly space: Workspace;
  private readonly fates: TileFates;
  private readonly columns: readonly Floats[];
  private readonly run: WasmFunction;
  private readonly tileArguments: readonly number[];

  constructor(program: Program, tile: PlainTile, space: Workspace, run: WasmFunction, fates: TileFates) {
    this.program = program;
    this.tile = tile;
    this.space = space;
    this.fates = fates;
    this.columns = tile.columns.map((column) => (program.word === "f32" ? new Float32Array(column) : column));
    this.run = run;
    this.tileArguments = tileArguments(program, space);
  }

  /** Follows one batch of the tile's starts until every orbit has its fate. */
  follow(first: number, size: number): void {
    const { maxIter } = this.program;
    const { totals, states, parked } = this.space;
    const { fates } = this;
    const carried = [...states, ...variedColumns(this.program, this.space)];
    this.loadStarts(first, size);
    let count = size;
    let begin = 0;
    let end = firstRoundLength(maxIter);
    for (;;) {
      this.round(count, begin, end);
      const isFirst = begin === 0;
      if (isFirst) this.copy(first, count);
      else this.scatter(count);
      if (fates.ends) this.copyEnds(fates.ends, count, isFirst ? first : undefined);

      const left = takeParkedCount(totals);
      if (left === 0) return;
      for (let k = 0; k < left; k++) places[k] = isFirst ? first + parked[k] : places[parked[k]];
      for (const array of carried) closeRanks(array, parked, left);
      begin = end;
      end += nextLength(end, maxIter - end, 1 - left / count);
      count = left;
    }
  }

  private round(count: number, begin: number, end: number): void {
    const { maxIter, withEnds } = this.program;
    // Where its end point is wanted, an orbit in a cycle has to be where it would be at the limit.
    const isInPhase = (maxIter - end) % (end - begin) === 0;
    const findsCycles = begin > 0 && (!withEnds || isInPhase);
    this.run(count, begin, end, Number(findsCycles), ...this.tileArguments);
  }

  /** Writes a batch of starts into the kernel's memory as a list, a row at a time. */
  private loadStarts(first: number, size: number): void {
    const width = this.columns[0].length;
    this.columns.forEach((source, k) => {
      const target = this.space.columns[k];
      const isSameAlongRow = this.tile.isGrid && k % 2 === 1;
      for (let done = 0; done < size; ) {
        const index = this.tile.first + first + done;
        const column = index % width;
        const length = Math.min(size - done, width - column);
        if (isSameAlongRow) target.fill(source[Math.floor(index / width)], done, done + length);
        else target.set(source.subarray(column, column + length), done);
        done += length;
      }
      pad(target, size);
    });
  }

  /** Copies the results of the first round, which are in order. Between arrays of one type that is a plain copy of memory. */
  private copy(first: number, count: number): void {
    const { fates, space } = this;
    const label = fates.label instanceof Int8Array ? space.labelBytes : space.label;
    const iterations = fates.iterations instanceof Uint8Array ? space.iterationBytes : space.iterations;
    fates.label.set(label.subarray(0, count), first);
    fates.iterations.set(iterations.subarray(0, count), first);
  }

  /** Copies the results of a later round to their places in the tile. */
  private scatter(count: number): void {
    const { label, iterations } = this.space;
    const { fates } = this;
    for (let k = 0; k < count; k++) {
      fates.label[places[k]] = label[k];
      fates.iterations[places[k]] = iterations[k];
    }
  }

  /** The orbits of the first round are in order from `first` on. The others have their `places`. */
  private copyEnds(ends: Float64Array, count: number, first: number | undefined): void {
    const [x, y] = this.space.ends;
    for (let k = 0; k < count; k++) {
      const place = first === undefined ? places[k] : first + k;
      ends[2 * place] = x[k];
      ends[2 * place + 1] = y[k];
    }
  }
}

/** The varied parameter's columns follow the words of x and y. A task without one has none. */
const variedColumns = ({ words }: Program, { columns }: Workspace): readonly Floats[] => columns.slice(2 * words);

function tileArguments(program: Program, space: Workspace): number[] {
  const addressOf = (array: ArrayBufferView | undefined): number => array?.byteOffset ?? 0;
  const [x, y] = space.columns;
  const [variedX, variedY] = variedColumns(program, space);
  const [endX, endY] = space.ends;
  const values: Record<TileParameter, number> = {
    maxIter: program.maxIter,
    x: addressOf(x),
    y: addressOf(y),
    lowOffset: 2 * ARRAY_BYTES,
    variedX: addressOf(variedX),
    variedY: addressOf(variedY),
    states: addressOf(space.states[0]),
    stateStride: ARRAY_BYTES,
    label: addressOf(space.label),
    iterations: addressOf(space.iterations),
    labelBytes: addressOf(space.labelBytes),
    iterationBytes: addressOf(space.iterationBytes),
    endX: addressOf(endX),
    endY: addressOf(endY),
    totals: addressOf(space.totals) - TOTAL_BYTES * PARKED,
    parked: addressOf(space.parked),
    ...space.tables,
  };
  return TILE_PARAMETERS.map((name) => values[name]);
}

/** The spare lanes of the last group repeat the last orbit, so that they end when it does. */
function pad(array: Floats, count: number): void {
  array.fill(array[count - 1], count, count + GROUP);
}

/** Moves the entries of the parked orbits to the front. */
function closeRanks(array: Floats, parked: Int32Array, count: number): void {
  for (let k = 0; k < count; k++) array[k] = array[parked[k]];
  pad(array, count);
}
