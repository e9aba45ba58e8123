import { fft } from "../../numbers/fft.ts";

/** The nearest past is summed term by term, in pieces of so many entries. */
const PIECE = 64;

/** What the entries of one sequence add to two sums, by their age. */
export type Weights = readonly [first: Float64Array, second: Float64Array];

/** The weights of some sequences, with their transforms. Every run with these weights can share it. */
export class Kernel {
  readonly weights: readonly Weights[];
  private readonly spectra = new Map<number, Weights[]>();

  constructor(weights: readonly Weights[]) {
    this.weights = weights;
  }

  spectrum(length: number): Weights[] {
    const transformed = ([first, second]: Weights): Weights => {
      const [re, im] = [padded(first.subarray(0, length), length), padded(second.subarray(0, length), length)];
      fft(re, im);
      return [re, im];
    };
    const spectrum = this.spectra.get(length) ?? this.weights.map(transformed);
    this.spectra.set(length, spectrum);
    return spectrum;
  }
}

function padded(values: Float64Array, length: number): Float64Array {
  const longer = new Float64Array(length);
  longer.set(values);
  return longer;
}

/**
 * Sums over the whole past of sequences that grow by an entry at a time. Whenever 2^k pieces are complete, their part of
 * the next 2^k pieces' sums is added by FFT, so N entries cost N log² N (Hairer, Lubich and Schlichte, SIAM J. Sci.
 * Stat. Comput. 6, 1985). The two sums travel as the parts of one complex number.
 */
export class Memory {
  /** Over all entries so far, the newest having the age 0. */
  readonly sums = new Float64Array(2);
  private readonly kernel: Kernel;
  private readonly entries: readonly Float64Array[];
  private readonly ahead: Weights;
  private count = 0;

  constructor(kernel: Kernel, capacity: number) {
    this.kernel = kernel;
    this.entries = kernel.weights.map(() => new Float64Array(capacity));
    this.ahead = [new Float64Array(capacity + 1), new Float64Array(capacity + 1)];
  }

  /** One entry of each sequence. */
  push(values: ArrayLike<number>): void {
    const { entries, ahead } = this;
    const count = ++this.count;
    for (let s = 0; s < entries.length; s++) entries[s][count - 1] = values[s];
    if (count % PIECE === 0) this.passOn(count & -count);
    let first = ahead[0][count];
    let second = ahead[1][count];
    for (let s = 0; s < entries.length; s++) {
      const own = entries[s];
      const weights = this.kernel.weights[s];
      for (let age = (count % PIECE) - 1; age >= 0; age--) {
        first += weights[0][age] * own[count - 1 - age];
        second += weights[1][age] * own[count - 1 - age];
      }
    }
    this.sums[0] = first;
    this.sums[1] = second;
  }

  private passOn(size: number): void {
    const { count, ahead } = this;
    const length = 2 * size;
    const [sumRe, sumIm] = [new Float64Array(length), new Float64Array(length)];
    this.kernel.spectrum(length).forEach(([weightRe, weightIm], s) => {
      const [re, im] = [padded(this.entries[s].subarray(count - size, count), length), new Float64Array(length)];
      fft(re, im);
      for (let k = 0; k < length; k++) {
        sumRe[k] += re[k] * weightRe[k] - im[k] * weightIm[k];
        sumIm[k] += re[k] * weightIm[k] + im[k] * weightRe[k];
      }
    });
    fft(sumIm, sumRe);
    for (let k = 0; k < size && count + k < ahead[0].length; k++) {
      ahead[0][count + k] += sumRe[size - 1 + k] / length;
      ahead[1][count + k] += sumIm[size - 1 + k] / length;
    }
  }
}
