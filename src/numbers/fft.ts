const turnsByLength = new Map<number, Float64Array>();

/** Each from its own angle, since a recurrence would lose digits. */
function turnsOf(length: number): Float64Array {
  const turns =
    turnsByLength.get(length) ??
    Float64Array.from({ length }, (_, k) => (k % 2 ? Math.sin : Math.cos)((-2 * Math.PI * (k >> 1)) / length));
  turnsByLength.set(length, turns);
  return turns;
}

/** The discrete Fourier transform in place, of a length that is a power of two. With the parts swapped, it is the inverse times the length. */
export function fft(re: Float64Array, im: Float64Array): void {
  const { length } = re;
  const turns = turnsOf(length);
  for (let i = 1, j = 0; i < length; i++) {
    let bit = length >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i >= j) continue;
    const a = re[i];
    const b = im[i];
    re[i] = re[j];
    im[i] = im[j];
    re[j] = a;
    im[j] = b;
  }
  for (let half = 1; half < length; half *= 2) {
    for (let first = 0; first < length; first += 2 * half) {
      for (let i = first, at = 0; i < first + half; i++, at += length / half) {
        const a = re[i + half] * turns[at] - im[i + half] * turns[at + 1];
        const b = re[i + half] * turns[at + 1] + im[i + half] * turns[at];
        re[i + half] = re[i] - a;
        im[i + half] = im[i] - b;
        re[i] += a;
        im[i] += b;
      }
    }
  }
}
