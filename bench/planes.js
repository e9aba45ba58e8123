// Warm planes: whole calls of `render`, beside peers that only fill their arrays.
import { devices, render } from "../dist/node.js";
import { JOBS, sceneOf } from "./jobs.js";
import { gpujsContender } from "./peers/gpujs.js";
import { startC, startPython } from "./peers/programs.js";
import { wgslContender } from "./peers/wgsl.js";
import { race, shareAlike, timed } from "./race.js";

const SIMPLE = ["newton", "mcct"];
const MIRRORED = ["newton", "actv", "mcct"];
const ASIDE = "dynplane, off centre";
const FLOOR = "two Int32Arrays, only filled";
const IN_C = ["newton", "actv", "fnm", "mcct"];

/** A third of a pixel aside, where no sample mirrors another. */
function asideOf(job, size) {
  const moved = ([low, high]) => [low, high].map((end) => end + (high - low) / (3 * size));
  return { x: moved(JOBS[job].scene.x), y: moved(JOBS[job].scene.y) };
}

function ours(job, size, backend, precision, view) {
  const scene = sceneOf(job, size, { backend, precision, ...view });
  const contender = {
    seconds: () => timed(() => render(scene)),
    async labels() {
      const { label, report } = await render(scene);
      if (backend !== "wasm") contender.note = report.device;
      const { numberOf } = JOBS[job];
      return numberOf ? label.map((root) => (root < 0 ? root : numberOf(report.attractors[root].points[0]))) : label;
    },
  };
  return contender;
}

/** What `render` has to return, without any orbit. */
function arraysAlone(size) {
  const fill = () => [1, 2].map((value) => new Int32Array(size * size).fill(value));
  return { seconds: () => timed(fill), labels: fill };
}

/** The programs are started when first needed. */
export function createHeats(folder) {
  const started = new Map();
  const kept = (name, start) => started.get(name) ?? started.set(name, start()).get(name);
  const python = () => kept("python", () => startPython(folder));
  const c = (type) => kept(type, () => startC(type, folder));
  const adapter = async () => (await kept("devices", devices)).find(({ backend }) => backend === "webgpu").device;
  const browser = async () => {
    const hasGpu = !/software/.test((await adapter()) ?? "software");
    const { startBrowser } = await import("./peers/glsl.js");
    return kept("browser", () => startBrowser(hasGpu));
  };

  const heats = Object.entries(JOBS).flatMap(([job, { size }]) => {
    const precision = job === "deep" ? "dd" : "f64";
    const heat = (name, contenders, targets) => ({ name: `${job} ${name}`, job, size, contenders, targets });
    const both = (start) => ({
      dynplane: () => start(),
      ...(MIRRORED.includes(job) && { [ASIDE]: () => start(asideOf(job, size)) }),
    });
    const precise = heat(
      precision,
      {
        ...both((view) => ours(job, size, "wasm", precision, view)),
        numba: () => python().contender("numba", job, size),
        ...(job === "newton" && { NumPy: () => python().contender("numpy", job, size) }),
        ...(job === "newton" && { [FLOOR]: () => arraysAlone(size) }),
        ...(IN_C.includes(job) && { C: () => c("double").contender("c", job, size) }),
      },
      ["newton", "actv", "fnm"].includes(job) ? { numba: 2.5 } : {},
    );
    if (!SIMPLE.includes(job)) return [precise];
    const inPage = async (name, args) => (await browser()).contender(name, args, size);
    return [
      precise,
      heat(
        "f32",
        {
          ...both((view) => ours(job, size, "auto", "f32", view)),
          "gpu.js": () => gpujsContender(job, size),
          C: () => c("float").contender("c", job, size),
        },
        { "gpu.js": 2.5 },
      ),
      heat(
        "WGSL",
        {
          ...both((view) => ours(job, size, "webgpu", "f32", view)),
          "by hand": async () => wgslContender(job, size, await adapter()),
        },
        { "by hand": 0.9 },
      ),
      heat(
        "GLSL",
        {
          ...both((view) => inPage("ours", [sceneOf(job, size, { backend: "webgl", precision: "f32", ...view })])),
          "by hand": () => inPage("byHand", [job, size]),
        },
        { "by hand": 0.9 },
      ),
    ];
  });
  return {
    heats: heats.map((heat) => ({ name: heat.name, run: (plan) => runHeat(heat, plan) })),
    close: () => Promise.all([...started.values()].map(async (program) => (await program).close?.())),
  };
}

async function runHeat({ job, size, contenders, targets }, plan) {
  const [ready, labels] = [{}, {}];
  for (const [name, start] of Object.entries(contenders)) {
    try {
      const contender = await start();
      labels[name] = await contender.labels();
      ready[name] = contender;
    } catch (error) {
      if (name === "dynplane") throw error;
      plan.skip(name, error);
    }
  }
  const alike = {};
  for (const name of Object.keys(ready).filter((name) => name !== ASIDE && name !== FLOOR)) {
    alike[name] = shareAlike(labels.dynplane, labels[name]);
    if (alike[name] < JOBS[job].alike) throw new Error(`${name} drew another plane: ${alike[name]} of it is alike`);
  }
  const seconds = await race(ready, plan);
  for (const contender of Object.values(ready)) await contender.close?.();
  return Object.entries(ready).map(([name, { note }]) => {
    return {
      name,
      note: name === ASIDE ? undefined : note,
      size,
      seconds: seconds[name],
      alike: alike[name],
      least: targets[name],
    };
  });
}
