/**
 * The discrete Fourier transform X[k] = sum of x[j] exp(-2 pi i j k / n), in place, where n is a power of two (Cooley
 * and Tukey, Math. Comp. 19, 1965). Called with `re` and `im` exchanged, it gives n times the inverse transform.
 */
export function fft(re: Float64Array, im: Float64Array): void {
  const { length } = re;
  const twiddles = twiddlesFor(length);
  reverseBitsOfIndices(re, im);
  // Each pass joins pairs of transforms of length `half`: (a, b) becomes (a + w b, a - w b).
  for (let half = 1; half < length; half *= 2) {
    for (let first = 0; first < length; first += 2 * half) {
      for (let i = first, at = 0; i < first + half; i++, at += length / half) {
        const turnedRe = re[i + half] * twiddles[at] - im[i + half] * twiddles[at + 1];
        const turnedIm = re[i + half] * twiddles[at + 1] + im[i + half] * twiddles[at];
        re[i + half] = re[i] - turnedRe;
        im[i + half] = im[i] - turnedIm;
        re[i] += turnedRe;
        im[i] += turnedIm;
      }
    }
  }
}

/** Exchanges each entry with the one whose index has the same bits in reverse order. */
function reverseBitsOfIndices(re: Float64Array, im: Float64Array): void {
  const { length } = re;
  for (let i = 1, reversed = 0; i < length; i++) {
    // This adds 1 at the highest bit, and carries downwards.
    let bit = length >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed ^= bit;
    if (i >= reversed) continue;
    const heldRe = re[i];
    const heldIm = im[i];
    re[i] = re[reversed];
    im[i] = im[reversed];
    re[reversed] = heldRe;
    im[reversed] = heldIm;
  }
}

const twiddlesByLength = new Map<number, Float64Array>();

/**
 * The real and imaginary parts, in turn, of w = exp(-2 pi i k / n) for k < n / 2. Each comes from its own angle, since
 * a recurrence would lose digits.
 */
function twiddlesFor(length: number): Float64Array {
  const known = twiddlesByLength.get(length);
  if (known) return known;
  const twiddles = new Float64Array(length);
  for (let k = 0; k < length / 2; k++) {
    const angle = (-2 * Math.PI * k) / length;
    twiddles[2 * k] = Math.cos(angle);
    twiddles[2 * k + 1] = Math.sin(angle);
  }
  twiddlesByLength.set(length, twiddles);
  return twiddles;
}
