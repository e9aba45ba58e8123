import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name));

export function findChromium() {
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap(onPath);
  return [process.env.CHROMIUM, ...candidates].find((path) => path && existsSync(path));
}

export function findFirefox() {
  const candidates = ["firefox-esr", "firefox"].flatMap(onPath);
  return [process.env.FIREFOX, ...candidates].find((path) => path && existsSync(path));
}

let python;

/** Debian's packages serve Debian's Python, which need not be the first on the path. */
export function findPython() {
  python ??= ["python3", "/usr/bin/python3"].find((name) => spawnSync(name, ["-c", "import scipy, PIL"]).status === 0);
  return python;
}
