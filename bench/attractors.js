// A zoom into ACTV's chaotic set, which has to stay filled wherever it goes.
import { render } from "../dist/node.js";
import { timed } from "./race.js";

const ACTV = {
  kind: "attractor",
  f: ["x1^2-1", "x2^2-1"],
  method: "actv",
  dividedDifference: "yx",
  params: { alpha: -73.25 },
  start: [0.36, 0.36],
  size: 400,
};
/** Figure 8 of the paper is 0.05 wide. */
const WIDTH = 0.05 / 64;
const PLACES = {
  "the sparsest part": [0.37, 0.37],
  "the crossing of two folds": [0.366, 0.366],
  "a fold at the edge": [0.36625, 0.36625],
  "a dense corner": [0.3505, 0.3505],
  "off the diagonal": [0.357, 0.377],
};
const LEAST_HIT = 0.2;

async function zooms() {
  const rows = [];
  for (const [name, center] of Object.entries(PLACES)) {
    let plane;
    const seconds = await timed(async () => {
      plane = await render({ ...ACTV, center, width: WIDTH });
    });
    const { iterations, backend } = plane.report;
    const hit = plane.label.filter((label) => label >= 0).length / plane.label.length;
    const verdict = hit >= LEAST_HIT ? "met" : "**missed**";
    const note = `${(100 * hit).toFixed(0)}% of the pixels hit (20%, ${verdict}), ${iterations.toExponential(1)} iterations, ${backend}`;
    rows.push({ name, note, seconds: [seconds] });
  }
  return rows;
}

export const createHeats = () => ({
  heats: [{ name: "ACTV's chaotic set at 64 times, 400²", run: zooms }],
  close() {},
});
