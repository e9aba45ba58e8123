// What several test files need and is slow to compute. It lies with the compiled source, so each run starts without it.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";

export const COMPILED = "node_modules/.cache/dynplane";

const pathOf = (key) => `${COMPILED}/${createHash("sha256").update(JSON.stringify(key)).digest("hex")}.json`;

export const recall = (key) => (existsSync(pathOf(key)) ? JSON.parse(readFileSync(pathOf(key), "utf8")) : undefined);

export function remember(key, value) {
  writeFileSync(pathOf(key) + process.pid, JSON.stringify(value));
  renameSync(pathOf(key) + process.pid, pathOf(key));
}
