// Contenders take turns, so that a machine whose speed drifts treats them alike.
import { setTimeout as sleep } from "node:timers/promises";

export async function timed(work) {
  const began = performance.now();
  await work();
  return (performance.now() - began) / 1000;
}

export function summary(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return { median: sorted[sorted.length >> 1], least: sorted[0], most: sorted.at(-1) };
}

/** The seconds of each contender's runs, by its name. */
export async function race(contenders, { warmUps, runs }) {
  const seconds = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let run = -warmUps; run < runs; run++) {
    for (const [name, contender] of Object.entries(contenders)) {
      await sleep(30);
      const taken = await contender.seconds();
      if (run >= 0) seconds[name].push(taken);
    }
  }
  return seconds;
}

/** The share of pixels on which two planes agree, once each root of one is paired with one root of the other. */
export function shareAlike(ours, theirs) {
  const pairs = new Map();
  for (let k = 0; k < ours.length; k++) {
    const key = 256 * (Math.max(ours[k], -1) + 1) + Math.max(theirs[k], -1) + 1;
    pairs.set(key, (pairs.get(key) ?? 0) + 1);
  }
  const [usedOurs, usedTheirs] = [new Set([0]), new Set([0])];
  let alike = pairs.get(0) ?? 0;
  for (const [key, pixels] of [...pairs].sort((a, b) => b[1] - a[1])) {
    if (usedOurs.has(key >> 8) || usedTheirs.has(key & 255)) continue;
    usedOurs.add(key >> 8);
    usedTheirs.add(key & 255);
    alike += pixels;
  }
  return alike / ours.length;
}
