import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import manifest from "../../package.json";
import { workspace } from "../support/cli.ts";

const PROGRAM = `
  import { render } from "dynplane";
  const { report } = await render({ f: "z^2 - 1", size: 1500, precision: "f64" });
  console.log(report.attractors.map(({ share }) => share).join());`;

/** The published files and the required dependencies, without the optional WebGPU package. */
function installed() {
  const space = workspace({ "program.mjs": PROGRAM });
  mkdirSync(space.path("node_modules/dynplane"), { recursive: true });
  for (const name of ["dist", "package.json"])
    cpSync(name, space.path(`node_modules/dynplane/${name}`), { recursive: true });
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(resolve(space.path(`node_modules/${name}`), ".."), { recursive: true });
    symlinkSync(resolve("node_modules", name), space.path(`node_modules/${name}`));
  }
  return {
    ...space,
    dynplane: (...args) => space.run(process.execPath, [`node_modules/dynplane/${manifest.bin.dynplane}`, ...args]),
  };
}

test("a program that uses the library ends by itself", () => {
  expect(installed().run(process.execPath, ["program.mjs"])).toMatchObject({ status: 0, stdout: "0.5,0.5\n" });
});

test("without the optional packages, auto draws and a named back end is an error", () => {
  const { dynplane } = installed();
  expect(dynplane("render", "-f", "z^3-1", "-o", "a.png").status).toBe(0);
  expect(dynplane("render", "-f", "z", "--backend", "webgpu")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("npm install webgpu"),
  });
  const devices = JSON.parse(dynplane("devices", "--json").stdout);
  // A later back end comes after these, and may depend on the machine.
  expect(devices.slice(0, 5)).toMatchObject([
    { backend: "webgpu", available: false },
    { backend: "wasm", available: true },
    { backend: "reference", available: true },
    { backend: "webgl", available: false },
    { backend: "gpujs", available: false },
  ]);
  expect(dynplane("render", "-f", "z", "--backend", "gpujs")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("npm install gpu.js"),
  });
});

test("the declarations type a program", () => {
  const { run, path } = installed();
  cpSync(path("program.mjs"), path("program.mts"));
  const args = [
    resolve("node_modules/typescript/bin/tsc"),
    "--strict",
    "--noEmit",
    "--module",
    "nodenext",
    "program.mts",
  ];
  expect(run(process.execPath, args)).toMatchObject({ status: 0, stdout: "" });
});

test("the lock file records no download addresses", () => {
  expect(readFileSync("package-lock.json", "utf8")).not.toContain('"resolved"');
});
