import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { onTestFinished } from "vitest";
import { commandIn } from "./in-process.ts";

export const CLI = resolve("dist/cli.js");

/**
 * A folder with these files, removed after the test. `command` runs the source's command there within this process,
 * which is quick. `dynplane` starts the built one, for tests of the build or of a process. `run` starts any program.
 */
export function workspace(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "dynplane-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const run = (program, args, env = {}) =>
    spawnSync(program, args, { cwd: folder, encoding: "utf8", timeout: 100_000, env: { ...process.env, ...env } });
  return {
    folder,
    run,
    path: (name) => join(folder, name),
    command: (...args) => commandIn(folder, args),
    dynplane: (...args) => run(process.execPath, [CLI, ...args]),
  };
}

export const TITLE = "a_b & 50% <x> \\y (";

export const JOURNAL_SCENE = {
  f: "z^3 - 1",
  size: 200,
  figure: { width: "84mm", dpi: 600, axes: true, title: TITLE, markers: "roots", orbits: [[-1.2, 0.2]] },
};
