// Gives each run of the tests an empty cache of its own, so that none reads or fills the user's.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export function setup() {
  const cache = mkdtempSync(join(tmpdir(), "dynplane-cache-"));
  process.env.DYNPLANE_CACHE = cache;
  return () => rmSync(cache, { recursive: true, force: true });
}
