// The block scheme for the basins of D^a (x, y) = (y, x - x^3 - y/4), as one would write it by hand, on one core.

/** Of the three parabolas of a pair of steps, seen from r steps after its start. The substitution removes the singularity. */
function weightsAt(r, a, scale) {
  const [low, high, cells] = [Math.max(0, r - 2) ** a, r ** a, 400];
  const sums = [0, 0, 0];
  for (let k = 0; k <= cells; k++) {
    const s = r - (low + ((high - low) * k) / cells) ** (1 / a);
    const inner = k % 2 ? 4 : 2;
    const weight = ((k % cells === 0 ? 1 : inner) * scale * (high - low)) / (3 * cells);
    for (const [j, value] of [((s - 1) * (s - 2)) / 2, s * (2 - s), (s * (s - 1)) / 2].entries())
      sums[j] += weight * value;
  }
  return sums;
}

const [ORDER, GAMMA_OF_ONE_MORE] = [0.9, 0.9617658319073874];

/** 0 and 1 for the equilibria (1, 0) and (-1, 0), and -1 for neither, at the cells' centres on [-3, 3]². */
export function duffingBasins(size, steps = 200, end = 40) {
  const W = Array.from({ length: steps + 3 }, (_, r) =>
    weightsAt(r, ORDER, (end / steps) ** ORDER / GAMMA_OF_ONE_MORE),
  );
  const first = Float64Array.from(W, (w) => w[0]);
  const odd = Float64Array.from(W, (_, age) => W[age + 1]?.[1]);
  const even = Float64Array.from(W, (w, age) => w[0] + W[age + 2]?.[2]);
  const [[, w11, w12], [, w21, w22]] = [W[1], W[2]];
  const [F, G] = [new Float64Array(steps + 1), new Float64Array(steps + 1)];
  function labelOf(x0, y0) {
    let x2 = x0;
    let y2 = y0;
    F[0] = y0;
    G[0] = x0 - x0 * x0 * x0 - 0.25 * y0;
    for (let n = 0; n < steps; n += 2) {
      let p1 = x0 + first[n + 1] * F[0];
      let q1 = y0 + first[n + 1] * G[0];
      let p2 = x0 + first[n + 2] * F[0];
      let q2 = y0 + first[n + 2] * G[0];
      for (let j = 1; j < n; j += 2) {
        const age = n - j;
        p1 += odd[age + 1] * F[j] + even[age] * F[j + 1];
        q1 += odd[age + 1] * G[j] + even[age] * G[j + 1];
        p2 += odd[age + 2] * F[j] + even[age + 1] * F[j + 1];
        q2 += odd[age + 2] * G[j] + even[age + 1] * G[j + 1];
      }
      let x1 = x2;
      let y1 = y2;
      // The first equation is linear, so Newton's method needs only the two values of y.
      for (let tries = 0, change = 1; ; tries++) {
        x1 = p1 + w11 * y1 + w12 * y2;
        x2 = p2 + w21 * y1 + w22 * y2;
        G[n + 1] = x1 - x1 * x1 * x1 - 0.25 * y1;
        G[n + 2] = x2 - x2 * x2 * x2 - 0.25 * y2;
        if (tries === 12 || change < 1e-6) break;
        const j1 = 1 - 3 * x1 * x1;
        const j2 = 1 - 3 * x2 * x2;
        const a = 1 - w11 * (j1 * w11 - 0.25) - w12 * j2 * w21;
        const b = -w11 * j1 * w12 - w12 * (j2 * w22 - 0.25);
        const c = -w21 * (j1 * w11 - 0.25) - w22 * j2 * w21;
        const d = 1 - w21 * j1 * w12 - w22 * (j2 * w22 - 0.25);
        const miss1 = q1 + w11 * G[n + 1] + w12 * G[n + 2] - y1;
        const miss2 = q2 + w21 * G[n + 1] + w22 * G[n + 2] - y2;
        const step1 = (d * miss1 - b * miss2) / (a * d - b * c);
        const step2 = (a * miss2 - c * miss1) / (a * d - b * c);
        y1 += step1;
        y2 += step2;
        change = Math.abs(step1) + Math.abs(step2);
      }
      F[n + 1] = y1;
      F[n + 2] = y2;
    }
    return Math.hypot(Math.abs(x2) - 1, y2) < 0.3 ? Number(x2 < 0) : -1;
  }
  const centre = (k) => (6 * (k + 0.5)) / size - 3;
  return new Int8Array(size * size).map((_, pixel) => labelOf(centre(pixel % size), centre(Math.floor(pixel / size))));
}
