// The planes of the benchmark, as a user would type them. The peers in peers/ have the same ones, simplified by hand.

const square = (half) => ({ x: [-half, half], y: [-half, half] });

/** `alike` is the share of pixels on which a peer has to agree. `numberOf` is the peers' label for one of endless roots. */
export const JOBS = {
  newton: { size: 4096, alike: 0.999, scene: { f: "z^3 - 1", ...square(2) } },
  // In float32 a chaotic orbit of one coordinate turns a whole row or column, and the peer rounds in its own way.
  actv: {
    size: 2048,
    alike: 0.999,
    alikeInFloat32: 0.99,
    scene: { f: ["x1^2 - 1", "x2^2 - 1"], method: "actv", params: { alpha: -73 }, maxIter: 100, ...square(30) },
  },
  fnm: { size: 2048, alike: 0.999, scene: { f: "z^5 - 1", method: "fnm", maxIter: 20, ...square(2) } },
  // In float32 the peers lose the 2% of orbits that overflow, and that dynplane computes again in float64.
  mcct: { size: 2048, alike: 0.97, scene: { f: "z^4 - 1", method: "mcct", ...square(2) } },
  exponential: {
    size: 1024,
    alike: 0.99,
    numberOf: ([, y]) => Math.abs(Math.round(y / (2 * Math.PI))) % 100,
    scene: { f: "exp(z) - 1", x: [-2, 6], y: [-8, 8] },
  },
  parameter: {
    size: 1024,
    alike: 0.99,
    scene: { kind: "parameter", f: "z^2 - 1", method: "chebyshev-halley", x: [-1, 5], y: [-3, 3] },
  },
  // About a point that Newton's method takes to the pole in one step, and 2e-20 wide.
  deep: {
    size: 512,
    alike: 0.99,
    scene: {
      f: "z^3 - 1",
      center: ["-0.7937005259840997373758528196361541", 0],
      width: "2e-20",
      maxIter: 300,
    },
  },
};

export const sceneOf = (job, size, more) => ({ ...JOBS[job].scene, size, ...more });

/** The view a third of a pixel aside, where no sample mirrors another. A deep view is never mirrored. */
export function offCentre(job, size) {
  const { x, y } = JOBS[job].scene;
  const moved = ([low, high]) => [low, high].map((end) => end + (high - low) / (3 * size));
  return x ? { x: moved(x), y: moved(y) } : {};
}
