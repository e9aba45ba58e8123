// Warm planes: whole calls of `render`, beside peers that only fill their arrays.
import { devices, render } from "../dist/node.js";
import { JOBS, offCentre, sceneOf } from "./jobs.js";
import { gpujsContender } from "./peers/gpujs.js";
import { startC, startPython } from "./peers/programs.js";
import { wgslContender } from "./peers/wgsl.js";
import { race, shareAlike, timed } from "./race.js";

const IN_C = ["newton", "mcct", "actv", "fnm"];
const IN_SHADERS = ["newton", "mcct"];
const MIRRORED = ["newton", "mcct", "actv"];
/** A software adapter would take too long over a larger plane. */
const SHADER_SIZE = 2048;

/** The least that a peer's time over ours should be. */
const TARGETS = {
  c: 0.6,
  gpujs: 4,
  byHand: 0.8,
  numbaOnWasm: { newton: 1.5, mcct: 2.5, actv: 2.5, fnm: 2.5 },
  numbaOnNative: { exponential: 3, parameter: 2, deep: 4 },
};

const readReport = ({ report }) => report.converged;
const readArrays = ({ label, iterations }) => label[0] + iterations[0];

/** It is timed off centre, unless `view` says otherwise. The peers' labels are compared on their own view. */
function ours(job, size, keys, { view = offCentre(job, size), read = readReport } = {}) {
  const contender = {
    seconds: () => timed(async () => read(await render(sceneOf(job, size, { ...keys, ...view })))),
    async labels() {
      const { label, report } = await render(sceneOf(job, size, keys));
      if (keys.backend === "webgpu") contender.note = report.device;
      const { numberOf } = JOBS[job];
      return numberOf ? label.map((root) => (root < 0 ? root : numberOf(report.attractors[root].points[0]))) : label;
    },
  };
  return contender;
}

/** The outside programs, each started when first needed. */
function createPeers(folder) {
  const started = new Map();
  const kept = (name, start) => started.get(name) ?? started.set(name, start()).get(name);
  const adapter = async () => (await kept("devices", devices)).find(({ backend }) => backend === "webgpu").device;
  return {
    python: () => kept("python", () => startPython(folder)),
    c: (type) => kept(type, () => startC(type, folder)),
    adapter,
    async browser() {
      const hasGpu = !/software/.test((await adapter()) ?? "software");
      const { startBrowser } = await import("./peers/glsl.js");
      return kept("browser", () => startBrowser(hasGpu));
    },
    close: () => Promise.all([...started.values()].map(async (program) => (await program).close?.())),
  };
}

// In a heat, each contender has a name, a way to start it, and perhaps a target. The first is the one to beat.

function nativeHeat(peers, job, precision) {
  const { size } = JOBS[job];
  const keys = { backend: "native", precision };
  const contenders = [{ name: "dynplane", start: () => ours(job, size, keys) }];
  if (IN_C.includes(job)) {
    const type = precision === "f32" ? "float" : "double";
    contenders.push({ name: "C", start: () => peers.c(type).contender("c", job, size), least: TARGETS.c });
  }
  if (precision !== "f32") {
    const start = () => peers.python().contender("numba", job, size);
    contenders.push({ name: "numba", start, least: TARGETS.numbaOnNative[job] });
  }
  if (precision === "f32" && IN_SHADERS.includes(job))
    contenders.push({ name: "gpu.js", start: () => gpujsContender(job, size), least: TARGETS.gpujs });
  if (precision === "f64" && MIRRORED.includes(job))
    contenders.push({ name: "dynplane, mirrored", start: () => ours(job, size, keys, { view: {} }) });
  if (precision === "f64" && job === "newton")
    contenders.push({ name: "dynplane, reading the arrays", start: () => ours(job, size, keys, { read: readArrays }) });
  const leastAlike = precision === "f32" ? JOBS[job].alikeInFloat32 : undefined;
  return { name: `${job} native ${precision}`, job, size, contenders, leastAlike };
}

function wasmHeat(peers, job) {
  const { size } = JOBS[job];
  const contenders = [
    { name: "dynplane", start: () => ours(job, size, { backend: "wasm", precision: "f64" }) },
    { name: "numba", start: () => peers.python().contender("numba", job, size), least: TARGETS.numbaOnWasm[job] },
  ];
  if (job === "newton") contenders.push({ name: "NumPy", start: () => peers.python().contender("numpy", job, size) });
  return { name: `${job} WASM f64`, job, size, contenders };
}

function wgslHeat(peers, job) {
  const size = SHADER_SIZE;
  const contenders = [
    { name: "dynplane", start: () => ours(job, size, { backend: "webgpu", precision: "f32" }) },
    { name: "by hand", start: async () => wgslContender(job, size, await peers.adapter()), least: TARGETS.byHand },
  ];
  return { name: `${job} WGSL`, job, size, contenders };
}

function glslHeat(peers, job) {
  const size = SHADER_SIZE;
  const inPage = async (name, args) => (await peers.browser()).contender(name, args, size);
  const oursAt = (view) => inPage("ours", [sceneOf(job, size, { backend: "webgl", precision: "f32", ...view })]);
  async function start() {
    const { seconds } = await oursAt(offCentre(job, size));
    return { ...(await oursAt({})), seconds };
  }
  const contenders = [
    { name: "dynplane", start },
    { name: "by hand", start: () => inPage("byHand", [job, size]), least: TARGETS.byHand },
  ];
  return { name: `${job} GLSL`, job, size, contenders };
}

export function createHeats(folder) {
  const peers = createPeers(folder);
  const heats = [
    ...IN_C.flatMap((job) => [nativeHeat(peers, job, "f64"), nativeHeat(peers, job, "f32")]),
    nativeHeat(peers, "exponential", "f64"),
    nativeHeat(peers, "parameter", "f64"),
    nativeHeat(peers, "deep", "dd"),
    ...IN_C.map((job) => wasmHeat(peers, job)),
    ...IN_SHADERS.flatMap((job) => [wgslHeat(peers, job), glslHeat(peers, job)]),
  ];
  return { heats: heats.map((heat) => ({ name: heat.name, run: (plan) => runHeat(heat, plan) })), close: peers.close };
}

async function runHeat({ job, size, contenders, leastAlike = JOBS[job].alike }, plan) {
  const ready = {};
  const rows = [];
  let ourLabels;
  for (const { name, start, least } of contenders) {
    let labels;
    try {
      const contender = await start();
      labels = await contender.labels();
      ready[name] = contender;
    } catch (error) {
      if (!ourLabels) throw error;
      plan.skip(name, error);
      continue;
    }
    ourLabels ??= labels;
    const alike = name.startsWith("dynplane") ? undefined : shareAlike(ourLabels, labels);
    if (alike < leastAlike) throw new Error(`${name} drew another plane: ${alike} of it is alike`);
    rows.push({ name, size, alike, least });
  }
  const seconds = await race(ready, plan);
  for (const contender of Object.values(ready)) await contender.close?.();
  return rows.map((row) => ({ ...row, note: ready[row.name].note, seconds: seconds[row.name] }));
}
