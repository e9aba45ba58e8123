// A folder of libraries that many processes, on many machines, use at once and without locks. A file's name holds its
// key and the checksum of its bytes. It appears whole under that name, and is never written again.
import { createHash, randomBytes } from "node:crypto";
import {
  existsSync,
  linkSync,
  lstatSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { cacheFolder, FolderError, faultOfPrivacy, ONLY_FOR_OWNER } from "../cache-folder.ts";
import { codeOf, reasonOf } from "../file-faults.ts";
import { TEMPORARY_PREFIX } from "./temporary-folder.ts";

export interface Entry {
  readonly path: string;
  readonly bytes: Buffer;
}

const ENDINGS: Partial<Record<NodeJS.Platform, string>> = { darwin: ".dylib", win32: ".dll" };
export const LIBRARY_ENDING = ENDINGS[process.platform] ?? ".so";

const DIGEST_DIGITS = 32;
const ENTRY_NAME = /^[0-9a-f]{32}-[0-9a-f]{32}\.(?:so|dylib|dll)$/;
const RANDOM_BYTES = 8;

const MOST_BYTES = 64 << 20;
/** Smaller files count as this much, which bounds their number too. */
const LEAST_ENTRY_BYTES = 64 << 10;
/** No build takes this long, even by the clock of another machine. */
const LEFTOVER_MS = 60 * 60 * 1000;

/** Throws a `FolderError`. */
export const kernelCache = (): string => cacheFolder("kernels");

export const digestOf = (data: string | Buffer): string =>
  createHash("sha256").update(data).digest("hex").slice(0, DIGEST_DIGITS);

const nameOf = (key: string, bytes: Buffer): string => `${key}-${digestOf(bytes)}${LIBRARY_ENDING}`;

/** The sound entries of a key, which count as used. Damaged ones are removed, since loading one can kill the process. */
export function entriesOf(folder: string, key: string): Entry[] {
  const names = namesIn(folder).filter((name) => name.startsWith(key) && ENTRY_NAME.test(name));
  return names.flatMap((name) => verified(folder, name, key) ?? []);
}

function verified(folder: string, name: string, key: string): Entry | undefined {
  const path = join(folder, name);
  try {
    const stats = lstatSync(path);
    const isPlausible = stats.isFile() && stats.size <= MOST_BYTES && !faultOfPrivacy(stats);
    const bytes = isPlausible ? readFileSync(path) : undefined;
    if (bytes && nameOf(key, bytes) === name) {
      markUsed(path);
      return { path, bytes };
    }
    remove(path);
  } catch (error) {
    // Other faults, such as too many open files, say nothing about the entry.
    if (codeOf(error) === "EACCES") remove(path);
  }
  return undefined;
}

/** Stores a library, makes room for it, and gives its path. Throws a `FolderError`. */
export function publish(folder: string, key: string, bytes: Buffer): string {
  const name = nameOf(key, bytes);
  const path = join(folder, name);
  if (verified(folder, name, key)) return path;
  const unfinished = join(folder, TEMPORARY_PREFIX + randomBytes(RANDOM_BYTES).toString("hex"));
  try {
    writeFileSync(unfinished, bytes, { flag: "wx", mode: ONLY_FOR_OWNER });
    nameUnlessTaken(unfinished, path);
  } catch (error) {
    throw new FolderError(folder, reasonOf(error), error);
  } finally {
    remove(unfinished);
  }
  if (!verified(folder, name, key)) throw new FolderError(folder, "does not keep a file private and as it was written");
  evict(folder, name);
  return path;
}

/** Over NFS, renaming onto a file takes it away from other machines that have it mapped. A link never replaces. */
function nameUnlessTaken(unfinished: string, path: string): void {
  try {
    linkSync(unfinished, path);
  } catch (error) {
    // Some file systems have no hard links.
    if (codeOf(error) !== "EEXIST" && !existsSync(path)) renameSync(unfinished, path);
  }
}

/** Removes what killed builds left, and the entries that were used longest ago. Files with other names are not ours. */
function evict(folder: string, newest: string): void {
  const entries: { name: string; size: number; usedAt: number }[] = [];
  for (const name of namesIn(folder)) {
    const { size, usedAt } = usageOf(join(folder, name));
    if (ENTRY_NAME.test(name)) entries.push({ name, size, usedAt });
    else if (name.startsWith(TEMPORARY_PREFIX) && Date.now() - usedAt > LEFTOVER_MS) remove(join(folder, name));
  }
  let total = entries.reduce((sum, { size }) => sum + size, 0);
  for (const { name, size } of entries.sort((a, b) => a.usedAt - b.usedAt)) {
    if (total <= MOST_BYTES) break;
    // Another machine's clock may be ahead, so the newest need not be the last.
    if (name === newest) continue;
    remove(join(folder, name));
    total -= size;
  }
}

function usageOf(path: string): { size: number; usedAt: number } {
  try {
    const { size, mtimeMs } = lstatSync(path);
    return { size: Math.max(size, LEAST_ENTRY_BYTES), usedAt: mtimeMs };
  } catch {
    // Another process has just removed it.
    return { size: 0, usedAt: Number.POSITIVE_INFINITY };
  }
}

/** Many file systems keep no time of access, so the time of change stands for it. */
function markUsed(path: string): void {
  try {
    const now = new Date();
    utimesSync(path, now, now);
  } catch {
    // A read-only cache can still be used.
  }
}

function remove(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // The folder is read-only, or Windows has the library loaded.
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
