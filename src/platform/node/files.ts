import { createHash, randomBytes } from "node:crypto";
import { existsSync, readdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { Chunks } from "../../figure/formats/bytes.ts";
import { InputError } from "../../language/input-error.ts";
import { codeOf, isSystemError, reasonOf, WriteError } from "./file-faults.ts";

export interface Output {
  readonly path: string;
  readonly contents: Chunks;
}

const HASH_DIGITS = 12;
const RANDOM_BYTES = 6;
const TEMPORARY_NAME = /^(?<prefix>.*-)(?:(?<pid>\d+)\.)?\w+\.part$/;

/** A file is written through a link, so that the link stays. */
const targetOf = (path: string): string => (existsSync(path) ? realpathSync(path) : path);

/** The start of a temporary name is hidden, and the same for one target, so that a killed run's files can be found. */
function temporaryPrefix(target: string): string {
  const hash = createHash("sha256").update(basename(target)).digest("hex");
  return `.dynplane-${hash.slice(0, HASH_DIGITS)}-`;
}

function temporaryFor(target: string): string {
  const unique = randomBytes(RANDOM_BYTES).toString("hex");
  return join(dirname(target), `${temporaryPrefix(target)}${process.pid}.${unique}.part`);
}

/** This is called before the work, so that an hour's plane is not lost to a typo in a folder's name. */
export function checkWritable(path: string, heading: string): void {
  const fault = faultOfFolder(path) ?? faultOfName(path);
  if (fault) throw new InputError(fault, [], heading);
}

/** Only a trial tells for sure whether a folder takes a file. */
function faultOfFolder(path: string): string | undefined {
  const probe = temporaryFor(targetOf(path));
  try {
    writeFileSync(probe, "?", { flag: "wx" });
    return undefined;
  } catch (error) {
    const folder = dirname(probe);
    const fix = existsSync(folder) ? "choose another" : "create it, or choose another";
    return `the folder "${folder}" ${reasonOf(error)}; ${fix}`;
  } finally {
    if (existsSync(probe)) rmSync(probe);
  }
}

function faultOfName(path: string): string | undefined {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    return existing && !existing.isFile() ? `"${path}" exists and is not a file; choose another name` : undefined;
  } catch (error) {
    return `"${path}" ${reasonOf(error)}; choose another name`;
  }
}

/** The temporary files that this process is writing. */
const unfinished = new Set<string>();

/** Tells when the writing of some files begins, and when it ends. */
export const writing = new EventTarget();

export const hasUnfinished = (): boolean => unfinished.size > 0;

/** A process that has to end at once calls this. */
export function removeUnfinished(): void {
  for (const temporary of unfinished) rmSync(temporary, { force: true });
}

/** Writes each file under a temporary name, and gives them their names only when all are whole. */
export async function writeTogether(outputs: readonly Output[], signal?: AbortSignal): Promise<void> {
  const staged = outputs.map(({ path, contents }) => {
    const target = targetOf(path);
    return { path, contents, target, temporary: temporaryFor(target) };
  });
  writing.dispatchEvent(new Event("begin"));
  try {
    for (const { path, contents, temporary, target } of staged) {
      unfinished.add(temporary);
      await writeChunks(temporary, contents, target, signal).catch((error) => {
        throw isSystemError(error) ? new WriteError(path, error) : error;
      });
    }
    for (const { temporary, target } of staged) renameSync(temporary, target);
  } finally {
    for (const { temporary } of staged) {
      if (!unfinished.has(temporary)) continue;
      unfinished.delete(temporary);
      rmSync(temporary, { force: true });
    }
    writing.dispatchEvent(new Event("end"));
  }
}

async function writeChunks(path: string, contents: Chunks, target: string, signal?: AbortSignal): Promise<void> {
  const earlier = statSync(target, { throwIfNoEntry: false });
  const file = await open(path, "wx", earlier?.mode);
  try {
    for await (const chunk of contents) {
      signal?.throwIfAborted();
      if ("bytes" in chunk) await file.write(chunk.bytes, 0, chunk.bytes.length, chunk.at);
      else await file.writeFile(chunk);
    }
    // Otherwise a power cut could leave an empty file in the place of a good one.
    if (earlier) await file.datasync();
  } finally {
    await file.close();
  }
}

/** Removes what killed runs left of these files. Those of other files may belong to a shard that is still at work. */
export function removeLeftovers(targets: readonly string[]): void {
  const prefixes = new Set(targets.map((target) => join(dirname(target), temporaryPrefix(target))));
  for (const folder of new Set(targets.map((target) => dirname(target)))) {
    for (const name of namesIn(folder)) {
      const { prefix, pid } = TEMPORARY_NAME.exec(name)?.groups ?? {};
      const isOfTarget = prefix !== undefined && prefixes.has(join(folder, prefix));
      if (isOfTarget && !isAnotherRunning(Number(pid))) rmSync(join(folder, name), { force: true });
    }
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

function isAnotherRunning(pid: number): boolean {
  // In a container, every run may have the same number.
  const isAnother = pid > 0 && pid !== process.pid;
  if (!isAnother) return false;
  try {
    // Signal 0 only asks.
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}
