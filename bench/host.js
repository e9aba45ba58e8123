// The host's ceiling: whole calls on a device that costs nothing, beside the same calls of the earlier release.
import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { buildEarlierRelease, EARLIER_RELEASE } from "./earlier-release.js";
import { offCentre, sceneOf } from "./jobs.js";
import { sourceOf } from "./peers/programs.js";
import { race, shareAlike } from "./race.js";

const SIZE = 4096;
const SCENE = sceneOf("newton", SIZE, { backend: "webgpu", precision: "f32", ...offCentre("newton", SIZE) });

/** The least that the earlier release's time over ours should be, for each call. */
const TARGETS = { render: 8, PNG: 5 };

async function startRelease(dist, call) {
  const child = fork(sourceOf("../host-process.js"), [join(dist, "node.js")], { serialization: "advanced" });
  const ended = new AbortController();
  child.on("exit", () => ended.abort());
  const answer = async () => (await once(child, "message", { signal: ended.signal }))[0];
  function ask(question) {
    child.send({ question, scene: SCENE });
    return answer();
  }
  await answer();
  return { seconds: () => ask(call), labels: () => ask("labels"), close: () => child.connected && child.disconnect() };
}

async function runHeat(call, folder, plan) {
  const releases = {};
  try {
    releases.theirs = await startRelease(buildEarlierRelease(folder), call);
    releases.ours = await startRelease(sourceOf("../../dist"), call);
    const seconds = await race(releases, plan);
    const alike = shareAlike(await releases.ours.labels(), await releases.theirs.labels());
    if (alike < 0.999) throw new Error(`the earlier release drew another plane: ${alike} of it is alike`);
    return [
      { name: "dynplane", size: SIZE, seconds: seconds.ours },
      { name: `release ${EARLIER_RELEASE}`, size: SIZE, seconds: seconds.theirs, alike, least: TARGETS[call] },
    ];
  } finally {
    for (const release of Object.values(releases)) release.close();
  }
}

export function createHeats(folder) {
  const heats = Object.keys(TARGETS).map((call) => ({
    name: `host's ceiling, ${call}`,
    run: (plan) => runHeat(call, folder, plan),
  }));
  return { heats, close() {} };
}
