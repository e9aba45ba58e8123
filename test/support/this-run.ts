// Keeps what several test files need and is slow to compute. It lies with the compiled source, so each run starts
// without it. Watch mode has no such folder and keeps nothing, since the source changes under it.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";

const FOLDER = process.env.THIS_RUN_FOLDER;

const pathOf = (key) => `${FOLDER}/${createHash("sha256").update(JSON.stringify(key)).digest("hex")}.json`;

export function recall(key) {
  return FOLDER && existsSync(pathOf(key)) ? JSON.parse(readFileSync(pathOf(key), "utf8")) : undefined;
}

export function remember(key, value) {
  if (!FOLDER) return;
  // Another process may be reading, so the file appears whole or not at all.
  const unfinished = `${pathOf(key)}.${process.pid}`;
  writeFileSync(unfinished, JSON.stringify(value));
  renameSync(unfinished, pathOf(key));
}
