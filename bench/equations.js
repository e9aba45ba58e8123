// Differential equations: the basins of a flow, and how the cost grows with the steps and the nodes.
import { execFileSync } from "node:child_process";
import { solveEquation } from "../dist/fde-node.js";
import { render } from "../dist/node.js";
import { duffingBasins } from "./peers/duffing.js";
import { race, shareAlike, timed } from "./race.js";

const DUFFING = {
  ...{ kind: "flow", equation: ["D[0.9](x) = y", "D[0.9](y) = x - x^3 - 0.25 y"], t: [0, 40], n: 200 },
  ...{ x: [-3, 3], y: [-3, 3], grid: "centers", size: 512, rootRadius: 0.3 },
};

const MEASURED = `import { solveEquation } from "${new URL("../dist/fde-node.js", import.meta.url)}";
  const { report } = await solveEquation(JSON.parse(process.argv[1]));
  console.log(JSON.stringify({ ...report, peak: 1024 * process.resourceUsage().maxRSS }));`;

const few = ({ runs }) => ({ warmUps: 0, runs: Math.min(runs, 3) });

const heats = {
  async "Duffing flow"(plan) {
    const works = {
      dynplane: async () => (await render(DUFFING)).label,
      "dynplane, f64": async () => (await render({ ...DUFFING, precision: "f64" })).label,
      "JavaScript by hand": () => duffingBasins(DUFFING.size),
    };
    const labels = { dynplane: await works.dynplane() };
    const contenders = Object.entries(works).map(([name, work]) => [
      name,
      { seconds: () => timed(async () => Object.assign(labels, { [name]: await work() })) },
    ]);
    const seconds = await race(Object.fromEntries(contenders), few(plan));
    return Object.keys(works).map((name) => {
      const alike = shareAlike(labels.dynplane, labels[name]);
      if (alike < 0.99) throw new Error(`${name} drew another plane: ${alike} of it is alike`);
      return { name, size: DUFFING.size, seconds: seconds[name], alike, least: name.endsWith("hand") && 3 };
    });
  },
  async "100,000 block steps"(plan) {
    const scene = { equation: "D[0.75](y) = sin(t) - y^3", initial: 1, t: [0, 50], solver: "block", estimate: false };
    const steps = (n) => ({ seconds: () => timed(() => solveEquation({ ...scene, n })) });
    const seconds = await race({ dynplane: steps(100_000), "a tenth of them": steps(10_000) }, plan);
    return Object.keys(seconds).map((name, k) => ({ name, seconds: seconds[name], least: k > 0 && 1 / 20 }));
  },
  async "2D subdiffusion"(plan) {
    const mode = "sin(pi x) sin(pi y)";
    const scene = {
      equation: "D[0.5](u) = Lap(u)",
      domain: { x: [0, 1], y: [0, 1] },
      t: [0, 1],
      initial: mode,
      boundary: 0,
    };
    const inProcess = (n) => {
      const keys = { ...scene, n, exact: `ml(0.5, 1, -2 pi^2 t^0.5) ${mode}` };
      const contender = {
        seconds() {
          const args = ["--input-type=module", "-e", MEASURED, JSON.stringify(keys)];
          const { solver, nodes, error, seconds, peak } = JSON.parse(execFileSync(process.execPath, args));
          contender.note = `${solver}, ${nodes} nodes, ${Math.round(peak / 1e6)} MB, error ${error.max.toExponential(1)}`;
          return seconds;
        },
      };
      return contender;
    };
    const contenders = { dynplane: inProcess(99), "a tenth of them": inProcess(31) };
    const seconds = await race(contenders, few(plan));
    return Object.entries(contenders).map(([name, { note }]) => ({ name, note, seconds: seconds[name] }));
  },
};

export const createHeats = () => ({ heats: Object.entries(heats).map(([name, run]) => ({ name, run })), close() {} });
