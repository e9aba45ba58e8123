// The host's ceiling: whole calls on a device that costs nothing, beside the same calls of the earlier release.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as current from "../dist/node.js";
import { buildEarlierRelease, EARLIER_RELEASE } from "./earlier-release.js";
import { offCentre, sceneOf } from "./jobs.js";
import { race, shareAlike } from "./race.js";
import { installStandIn } from "./stand-in.js";

const SIZE = 4096;
const SCENE = sceneOf("newton", SIZE, { backend: "webgpu", precision: "f32", ...offCentre("newton", SIZE) });

/** `least` is what the earlier release's time over ours should be. */
const CALLS = {
  render: { least: 8, call: ({ render }) => render(SCENE) },
  PNG: { least: 5, call: ({ draw }) => draw(SCENE, { format: "png" }) },
};

async function runHeat({ least, call }, folder, plan) {
  const earlier = await import(pathToFileURL(join(buildEarlierRelease(folder), "node.js")).href);
  const timeOnStandIn = await installStandIn();
  const contenderOf = (library) => {
    const run = () => call(library);
    return { seconds: () => timeOnStandIn(run) };
  };
  const seconds = await race({ ours: contenderOf(current), theirs: contenderOf(earlier) }, plan);

  const alike = shareAlike((await current.render(SCENE)).label, (await earlier.render(SCENE)).label);
  if (alike < 0.999) throw new Error(`the earlier release drew another plane: ${alike} of it is alike`);
  return [
    { name: "dynplane", size: SIZE, seconds: seconds.ours },
    { name: `release ${EARLIER_RELEASE}`, size: SIZE, seconds: seconds.theirs, alike, least },
  ];
}

export function createHeats(folder) {
  const heats = Object.entries(CALLS).map(([name, heat]) => ({
    name: `host's ceiling, ${name}`,
    run: (plan) => runHeat(heat, folder, plan),
  }));
  return { heats, close() {} };
}
