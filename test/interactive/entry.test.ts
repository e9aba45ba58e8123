// `dynplane/interactive` as a program sees it: the built package, found by its name.
import { mkdirSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import manifest from "../../package.json";
import { workspace } from "../support/cli.ts";

const EXPORTS = ["Decimal", "chooseTicks", "createViewer", "inspect", "orbit"];

/** Runs Node in a folder that has these files and the package. */
function runBesidePackage(files, args) {
  const { run, path } = workspace(files);
  mkdirSync(path("node_modules"));
  symlinkSync(resolve("."), path("node_modules/dynplane"));
  return run(process.execPath, args);
}

/** What a program prints, read as JSON. */
function outputOf(program) {
  const { status, stdout, stderr } = runBesidePackage({ "program.mjs": program }, ["program.mjs"]);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test.each([
  ["Node", "dynplane/interactive", "dynplane"],
  [
    "browsers",
    `./node_modules/dynplane/${manifest.exports["./interactive"].default}`,
    `./node_modules/dynplane/${manifest.exports["."].default}`,
  ],
])("for %s it exports the very functions of dynplane, so the two share their back ends", (_, entry, main) => {
  const { names, shared } = outputOf(`
    import * as interactive from "${entry}";
    import * as main from "${main}";
    const names = Object.keys(interactive);
    console.log(JSON.stringify({ names, shared: names.filter((name) => interactive[name] === main[name]) }));
  `);
  expect(names).toEqual(EXPORTS);
  expect(shared).toEqual(EXPORTS);
});

test("a program that imports nothing else inspects a scene, shows it, follows an orbit and ends", () => {
  const output = outputOf(`
    import { createViewer, Decimal, inspect, orbit } from "dynplane/interactive";
    const scene = { f: "z^2 - 1", x: [-2, 2], y: [-2, 2], size: 24, backend: "wasm" };
    let finalPixels = 0;
    const onPatch = ({ isFinal, label }) => {
      if (isFinal) finalPixels += label.length;
    };
    const { report } = await createViewer().show(scene, { onPatch });
    const { method, view } = await inspect(scene);
    const { outcome, root } = await orbit(scene, [-2, 1]);
    const shares = report.attractors.map(({ share }) => share);
    const edge = Decimal.from(view.x[1]).plus(1e-20);
    console.log(JSON.stringify({ finalPixels, shares, method, outcome, root, edge }));
  `);
  expect(output).toEqual({
    finalPixels: 24 * 24,
    shares: [0.5, 0.5],
    method: "newton",
    outcome: "root",
    root: [-1, 0],
    edge: "2.00000000000000000001",
  });
});

test.each([
  ["Node", ["--module", "nodenext"]],
  ["a bundler", ["--module", "preserve", "--moduleResolution", "bundler"]],
])("its types are found by %s", (_, resolution) => {
  const program = `
    import { createViewer, inspect, orbit } from "dynplane/interactive";
    import type { Inspection, Orbit, Patch, Shown, ShowOptions, Viewer } from "dynplane/interactive";
    const scene = { f: "z^2 - 1" };
    const viewer: Viewer = createViewer();
    const options: ShowOptions = { onPatch: (patch: Patch) => void patch.rgba };
    export const shown: Promise<Shown> = viewer.show(scene, options);
    export const inspection: Promise<Inspection> = inspect(scene);
    export const followed: Promise<Orbit> = orbit(scene, [2, 1]);
  `;
  const args = [resolve("node_modules/typescript/bin/tsc"), "--strict", "--noEmit", ...resolution, "program.mts"];
  expect(runBesidePackage({ "program.mts": program }, args)).toMatchObject({ status: 0, stdout: "" });
});
