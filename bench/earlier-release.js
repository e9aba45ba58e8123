import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { sourceOf } from "./peers/programs.js";

/** Some heats are timed against this commit, the last release without native kernels. */
export const EARLIER_RELEASE = "d729153";
const ROOT = sourceOf("../..");

/** Builds the earlier release from the repository's history, and gives its `dist` folder. */
export function buildEarlierRelease(folder) {
  const checkout = join(folder, "earlier");
  const archive = join(folder, "earlier.tar");
  const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, stdio: "pipe" });
  mkdirSync(checkout);
  run(ROOT, "git", "archive", "--output", archive, EARLIER_RELEASE);
  run(checkout, "tar", "-xf", archive);
  symlinkSync(join(ROOT, "node_modules"), join(checkout, "node_modules"));
  run(checkout, process.execPath, "node_modules/vite/bin/vite.js", "build");
  return join(checkout, "dist");
}
