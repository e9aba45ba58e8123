// For each limit, an input just within it and one just beyond. The tests run the quick ones, and the benchmark all.
import { LIMITS as L } from "../../dist/node.js";

const list = (count, entry) => Array.from({ length: count }, (_, k) => entry(k + 1));
const repeat = (count, part, glue = "") => list(count, part).join(glue);

const NEWTON = { f: "z^3 - 1", size: 2 };
const DECAY = { equation: "D[0.5](y) = -y", initial: 1, t: [0, 1], estimate: false };
const HEAT = {
  equation: "D[0.5](u) = u_xx",
  domain: { x: [0, 1] },
  initial: "sin(pi x)",
  boundary: "u = 0",
  t: [0, 1],
  estimate: false,
};
const INDEXED = { start: 2, iterations: 1, steps: "next = x - f(x)/9" };

const padded = (text, bytes) => text.padEnd(bytes, " ");

/**
 * `input(n)` is a scene, or a file's text. `within` and `beyond` are n, where that is not the limit and one more.
 * `isSlow` is about the input within the limit.
 */
export const LIMIT_CASES = {
  characters: { input: (n) => ({ ...NEWTON, f: padded("z^3 - 1", n) }) },
  symbols: { input: (n) => ({ ...NEWTON, f: `${n % 2 ? "" : "-"}z${" + 1".repeat((n - 1) >> 1)}` }) },
  nesting: { input: (n) => ({ ...NEWTON, f: `${"(".repeat(n - 1)}z${")".repeat(n - 1)} - 1` }) },
  schemeTerms: {
    within: 47,
    beyond: 48,
    input: (n) => ({ ...NEWTON, steps: `H(t) = t+t+t+t\nG(t) = H(H(H(H(H(t)))))\nnext = x${" + G(x)".repeat(n)}` }),
    isSlow: true,
  },
  systemTerms: {
    command: "solve",
    within: 351,
    beyond: 353,
    isSlow: true,
    input: (n) => ({ ...INDEXED, f: "x_i - sum(x_j, j = 1..n)/1000", params: { n } }),
  },
  derivedTerms: {
    command: "solve",
    within: 80,
    beyond: 90,
    isSlow: true,
    input: (n) => ({
      f: repeat(n, () => "(z^z^z^z^z)", ""),
      steps: `next = x - f${"'".repeat(4)}(x)`,
      start: 0.5,
      iterations: 1,
    }),
  },
  derivedNesting: {
    command: "solve",
    within: 990,
    beyond: 1010,
    input: (n) => ({ f: repeat(n, () => "z", "*"), start: 1, iterations: 1 }),
  },
  derivativeOrder: { says: "up to order", input: (n) => ({ ...NEWTON, steps: `next = x - f${"'".repeat(n)}(x)` }) },
  matrixPower: { input: (n) => ({ f: ["x - 1", "y - 1"], size: 2, steps: `next = x - f'(x)^${n} f(x)` }) },
  kernelOperations: {
    within: 178,
    beyond: 180,
    isSlow: true,
    input: (n) => ({ size: 2, maxIter: 2, roots: [[0, 0]], f: repeat(n, (k) => `sin(${k}z)`, "+"), method: "traub" }),
  },
  unknowns: { command: "solve", input: (n) => ({ ...INDEXED, f: "x_i^2 - 1", params: { n } }) },
  equations: {
    command: "fde",
    input: (n) => ({ ...DECAY, n: 4, equation: list(n, (k) => `D[0.5](y${k}) = -y${k}`), initial: list(n, () => 1) }),
  },

  side: { input: (n) => ({ ...NEWTON, size: [n, 1] }), args: ["-o", "a.png"] },
  sideInMemory: {
    isSlow: true,
    input: (n) => ({ f: "z", size: n, maxIter: 1 }),
    args: ["--data", "a.mat"],
  },
  panels: { input: (n) => ({ ...NEWTON, panels: list(n, () => ({})) }) },
  roots: { input: (n) => ({ ...NEWTON, roots: list(n, (k) => [k, 0]) }) },
  dots: {
    isSlow: true,
    within: 1000,
    beyond: 1001,
    input: (n) => ({
      kind: "attractor",
      map: "z/2",
      start: 0,
      x: [-1, 1],
      size: 8,
      seeds: 10_000,
      skip: 0,
      maxIter: n,
    }),
  },
  entries: { input: (n) => ({ ...NEWTON, figure: { palette: list(n, () => "red") } }) },
  text: { input: (n) => ({ ...NEWTON, figure: { title: "a ".repeat(n).slice(0, n) } }) },

  iterations: { input: (n) => ({ ...NEWTON, maxIter: n }) },
  digits: { command: "solve", input: (n) => ({ f: "z^2 - 2", start: 1, digits: n }) },
  depth: { isSlow: true, input: (n) => ({ f: "z^2 - 1", size: 2, center: [0, 0], width: `1e-${n}`, maxIter: 2 }) },
  quadratureNodes: {
    input: (n) => ({ ...NEWTON, f: "exp(z) - 2", method: "fnm", maxIter: 2, roots: [[Math.LN2, 0]], nodes: n }),
  },
  steps: { command: "fde", isSlow: true, input: (n) => ({ ...DECAY, solver: "block", n }) },
  flowSteps: {
    isSlow: true,
    input: (n) => ({ kind: "flow", equation: ["D[0.9](x) = -x", "D[0.9](y) = -y"], size: 2, n }),
  },
  domainNodes: {
    command: "fde",
    isSlow: true,
    input: (n) => ({ ...HEAT, domain: { nodes: [[0, -1], ...list(n - 2, (k) => [k / (n - 1)]), [1, 1]] } }),
  },
  steppedValues: {
    command: "fde",
    isSlow: true,
    within: 99_900,
    beyond: 99_901,
    input: (n) => ({ ...HEAT, equation: "u_t = u_xx", solver: "rbf-theta", n: 1000, timeSteps: n }),
  },
  denseUnknowns: {
    command: "fde",
    isSlow: true,
    within: 75,
    beyond: 76,
    says: "too many",
    input: (n) => ({ ...HEAT, solver: "rbf-muntz", n, settings: { powers: 40 } }),
  },

  scenes: {
    // One shard of many, since the plan is what grows.
    command: "batch",
    isSlow: true,
    args: ["--out", "out", "--shard", "1/100000"],
    input: (n) => ({ f: "z - c", size: 2, sweep: { c: `1:${n}` } }),
  },
  runs: { command: "solve", isSlow: true, input: (n) => ({ f: "z - c", start: 0, sweep: { c: `1:${n}` } }) },
  solutions: { command: "fde", input: (n) => ({ ...DECAY, n: 4, equation: "D[0.5](y) = c", sweep: { c: `1:${n}` } }) },

  yamlBytes: { input: (n) => padded("f: z\nsize: 2\n#", n) },
  sceneBytes: { input: (n) => padded(JSON.stringify(NEWTON), n) },
  sceneNesting: {
    // No scene is as deep, so within the limit there is the usual message.
    statusWithin: 2,
    input: (n) => `f: z\nsize: ${"[".repeat(n - 1)}${"]".repeat(n - 1)}`,
  },
  aliases: { input: (n) => `f: z\nsize: 2\nfigure: { palette: [&c red${", *c".repeat(n)}] }` },
};

/** The command line and the file for one side of a limit. */
export function attempt(name, side) {
  const { command = "render", args = [], input, within = L[name], beyond = L[name] + 1 } = LIMIT_CASES[name];
  const given = input({ within, beyond }[side]);
  return { args: [command, "scene.yaml", ...args], text: typeof given === "string" ? given : JSON.stringify(given) };
}

export const HEAP_MEGABYTES = 1024;
