import type { Size } from "../../../scene/view.ts";
import { type Area, type Offset, wholeArea } from "../../tiles/area.ts";
import { DeviceError, type Fates } from "../engine.ts";
import { countBits, iterationsIn, labelIn } from "../gpu/fate-words.ts";
import type { Starts } from "../starts.ts";
import { addTotal, FIRST_LABEL, type Totals } from "../totals.ts";
import type { OrbitShader } from "./device.ts";
import { type Chore, createTable, type Header, type Inputs, type Passes, packHeader, TABLE_WIDTH } from "./passes.ts";

/** An index from the middle of a texture has at most 13 bits, so its product with so many fits float32. */
const STEP_BITS = 11;
/** One fragment of the chore `find` looks at so many pixels. */
const FOUND_BITS = 128;
/** A table lists no more pixels than this, with their words, so that it fits every device. */
const MOST_LISTED = 2 ** 20;

/** The fates of a grid's pixels, in a texture. They are computed, moved, coloured and counted there. */
export class FateTexture {
  private readonly shader: OrbitShader;
  private readonly passes: Passes;
  private readonly size: Size;
  private readonly lattice: Pick<Header, "offset" | "floats">;
  private readonly texture: unknown;

  constructor(shader: OrbitShader, grid: Starts) {
    this.shader = shader;
    this.passes = shader.device.passes;
    this.size = [grid.x.length, grid.y.length];
    this.lattice = latticeOf(grid, shader.uniforms);
    this.texture = this.passes.createTexture(this.size);
  }

  destroy(): void {
    this.passes.destroy(this.texture);
  }

  /** Follows the orbits of an area, in draws that are short enough for the system not to reset the device. */
  compute(area: Area): void {
    const { program, table, tables, mostPixels } = this.shader;
    const rows = Math.max(1, Math.floor(mostPixels / area.width));
    const top = area.row + area.height;
    this.withInputs({ ...this.lattice, tables }, table, ({ header, table }) => {
      for (let row = area.row; row < top; row += rows)
        this.passes.draw(program, { header, table }, this.texture, { ...area, row, height: Math.min(rows, top - row) });
    });
  }

  /** Fills an area with what another texture has at an offset from there. */
  copy(source: FateTexture, offset: Offset, area: Area): void {
    source.withInputs({ offset }, undefined, (inputs) =>
      this.passes.draw(this.passes.chores.shift, inputs, this.texture, area),
    );
  }

  /** `colors` has 0xRRGGBB for each count up to the limit, label by label from the lowest. */
  paint({ column, row, width, height }: Area, colors: Uint32Array): ImageBitmap {
    const size: Size = [width, height];
    return this.withInputs({ offset: [column, row], size }, colors, (inputs) =>
      this.passes.present(this.passes.chores.paint, inputs, size),
    );
  }

  /** Counts the pixels of a full texture, whose labels are below `labels`. Only each row's sums come back. */
  async totals(labels: number): Promise<Totals> {
    const [width, height] = this.size;
    const pairs = Math.ceil((labels - FIRST_LABEL) / 2);
    const sums = await this.ask("total", [pairs, height]);
    const totals: Totals = new Map();
    let pixels = 0;
    for (let k = 0; 2 * k < sums.length; k++) {
      if (sums[2 * k] > 0) addTotal(totals, (k % (2 * pairs)) + FIRST_LABEL, sums[2 * k], sums[2 * k + 1]);
      pixels += sums[2 * k];
    }
    // Every orbit ends with a count of at least 1, so a draw that was dropped cannot pass for a result.
    if (pixels !== width * height) throw new DeviceError("the device did not finish its work");
    return totals;
  }

  /** The pixels that have either of two labels, in ascending order. One bit for each pixel comes back. */
  async find([first, second = first]: readonly number[]): Promise<number[]> {
    const [width, height] = this.size;
    const columns = Math.ceil(width / FOUND_BITS);
    const words = await this.ask("find", [columns, height], { offset: [first - FIRST_LABEL, second - FIRST_LABEL] });
    const wordsInRow = 4 * columns;
    const pixels: number[] = [];
    for (const [k, word] of words.entries()) {
      const firstPixel = Math.floor(k / wordsInRow) * width + 32 * (k % wordsInRow);
      for (let bit = 0; word !== 0 && bit < 32; bit++) if ((word >>> bit) & 1) pixels.push(firstPixel + bit);
    }
    return pixels;
  }

  async read(pixels: ArrayLike<number>): Promise<Fates> {
    const { length } = pixels;
    const size: Size = [Math.min(length, TABLE_WIDTH), Math.ceil(length / TABLE_WIDTH)];
    const words = await this.ask("gather", size, {}, pixels);
    const bits = countBits(this.shader.maxIter);
    return {
      label: Int32Array.from({ length }, (_, k) => labelIn(words[4 * k], bits)),
      iterations: Int32Array.from({ length }, (_, k) => iterationsIn(words[4 * k], bits)),
    };
  }

  /** Gives other fates to some pixels, which are in ascending order. */
  replace(pixels: readonly number[], { label, iterations }: Fates): void {
    const bits = countBits(this.shader.maxIter);
    for (let first = 0; first < pixels.length; first += MOST_LISTED) {
      const some = pixels.slice(first, first + MOST_LISTED);
      const words = some.map((_, k) => iterations[first + k] | ((label[first + k] - FIRST_LABEL) << bits));
      this.withInputs({ listed: some.length }, some.concat(words), ({ header, table }) =>
        this.passes.draw(this.passes.chores.replace, { header, table }, this.texture, wholeArea(this.size)),
      );
    }
  }

  private async ask(chore: Chore, size: Size, fields: Partial<Header> = {}, list?: ArrayLike<number>) {
    const { passes } = this;
    const words = await this.withInputs(fields, list, (inputs) => passes.ask(passes.chores[chore], inputs, size));
    if (passes.isLost()) throw new DeviceError("the device was lost");
    return words;
  }

  private withInputs<T>(
    fields: Partial<Header>,
    list: ArrayLike<number> | undefined,
    use: (inputs: Inputs<unknown>) => T,
  ): T {
    const { passes, size } = this;
    const { maxIter } = this.shader;
    if (passes.isLost()) throw new DeviceError("the device was lost");
    const header = packHeader({ maxIter, countBits: countBits(maxIter), size, ...fields });
    const table = list && createTable(passes, list);
    const result = use({ header, table, sheet: this.texture });
    if (table) passes.destroy(table);
    return result;
  }
}

/** A grid as its middle sample and its steps. From the middle, an axis of symmetry gets the coordinate 0 exactly. */
function latticeOf({ x, y, exact }: Starts, uniforms: Float32Array): Pick<Header, "offset" | "floats"> {
  const offset: Offset = [x.length >> 1, y.length >> 1];
  const origin = [x[offset[0]], y[offset[1]]];
  const high = origin.map(Math.fround);
  const low = origin.map((value, axis) => value - high[axis]);
  const [across, up] = [x, y].map((samples, axis) => {
    const last = samples.length - 1;
    const digits = axis === 0 ? exact?.x : exact?.y;
    const span = digits ? digits[last].minus(digits[0]).toNumber() : samples[last] - samples[0];
    return partsOf(span / Math.max(1, last));
  });
  const steps = across.flatMap((part, k) => [part, up[k], 0, 0]);
  return { offset, floats: [...high, ...low, ...steps, ...uniforms] };
}

/** Two short parts of a number, by Veltkamp's splitting, and the rest. */
function partsOf(value: number): number[] {
  const leading = (whole: number): number => {
    const scaled = whole * (2 ** (53 - STEP_BITS) + 1);
    return scaled - (scaled - whole);
  };
  const first = leading(value);
  const second = leading(value - first);
  return [first, second, value - first - second];
}
