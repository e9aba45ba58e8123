import { createHash, randomBytes } from "node:crypto";
import { existsSync, readdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { Chunks } from "../../figure/formats/bytes.ts";
import { InputError } from "../../language/input-error.ts";
import { reasonOf, WriteError } from "./file-faults.ts";

export interface Output {
  readonly path: string;
  readonly contents: Chunks;
}

/** Through a link, so that the link stays. */
const targetOf = (path: string): string => (existsSync(path) ? realpathSync(path) : path);

/** Hidden, and the same for one target, so that what a killed run left behind can be found. */
const temporaryPrefix = (target: string): string =>
  `.dynplane-${createHash("sha256").update(basename(target)).digest("hex").slice(0, 12)}-`;

const temporaryFor = (target: string): string =>
  join(dirname(target), `${temporaryPrefix(target)}${process.pid}.${randomBytes(6).toString("hex")}.part`);

/** Before the work, so that an hour's plane is not lost to a typo in a folder's name. Only a trial tells for sure. */
export function checkWritable(path: string, heading: string): void {
  const refuse = (reason: string): never => {
    throw new InputError(reason, [], heading);
  };
  const probe = temporaryFor(targetOf(path));
  try {
    writeFileSync(probe, "?", { flag: "wx" });
  } catch (error) {
    const fix = existsSync(dirname(probe)) ? "choose another" : "create it, or choose another";
    refuse(`the folder "${dirname(probe)}" ${reasonOf(error)}; ${fix}`);
  } finally {
    if (existsSync(probe)) rmSync(probe);
  }
  let isFile = true;
  try {
    isFile = statSync(path, { throwIfNoEntry: false })?.isFile() ?? true;
  } catch (error) {
    refuse(`"${path}" ${reasonOf(error)}; choose another name`);
  }
  if (!isFile) refuse(`"${path}" exists and is not a file; choose another name`);
}

const unfinished = new Set<string>();

/** Tells when the writing of some files begins, and when it ends. */
export const writing = new EventTarget();

export const hasUnfinished = (): boolean => unfinished.size > 0;

/** For a process that has to end at once. */
export function removeUnfinished(): void {
  for (const temporary of unfinished) rmSync(temporary, { force: true });
}

/** Writes each file under a temporary name, and gives them their names only when all are whole. */
export async function writeTogether(outputs: readonly Output[], signal?: AbortSignal): Promise<void> {
  const staged = outputs
    .map((output) => ({ ...output, target: targetOf(output.path) }))
    .map((output) => ({ ...output, temporary: temporaryFor(output.target) }));
  writing.dispatchEvent(new Event("begin"));
  try {
    for (const { path, contents, temporary, target } of staged) {
      unfinished.add(temporary);
      await writeChunks(temporary, contents, target, signal).catch((error) => {
        throw error instanceof Error && "syscall" in error ? new WriteError(path, error) : error;
      });
    }
    for (const { temporary, target } of staged) renameSync(temporary, target);
  } finally {
    for (const { temporary } of staged) if (unfinished.delete(temporary)) rmSync(temporary, { force: true });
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

/** What killed runs left of these files. Those of other files may belong to a shard that is still at work. */
export function removeLeftovers(targets: readonly string[]): void {
  const prefixes = new Set(targets.map((target) => join(dirname(target), temporaryPrefix(target))));
  for (const folder of new Set(targets.map((target) => dirname(target)))) {
    for (const name of namesIn(folder)) {
      const [, prefix = "", pid] = /^(.*-)(?:(\d+)\.)?\w+\.part$/.exec(name) ?? [];
      if (prefixes.has(join(folder, prefix)) && !isRunning(Number(pid))) rmSync(join(folder, name), { force: true });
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

function isRunning(pid: number): boolean {
  try {
    // Signal 0 only asks. In a container, every run may have the same number.
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
