import { createHash, randomBytes } from "node:crypto";
import { accessSync, constants, readFileSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { Chunks } from "../formats/bytes.ts";
import { InputError } from "../language/input-error.ts";

const REASONS: Record<string, string> = {
  ENOENT: "does not exist",
  ENOTDIR: "does not exist",
  EISDIR: "is a folder",
  EACCES: "is closed to this user",
  EROFS: "is read-only",
  ENAMETOOLONG: "has too long a name",
};

const reasonOf = (error: unknown): string =>
  REASONS[(error as NodeJS.ErrnoException).code ?? ""] ?? `cannot be used (${error})`;

export function readInput(path: string, fix = "give a scene file, or the problem with -f"): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`this file ${reasonOf(error)}; ${fix}`, [], path);
  }
}

/** Before the work, so that an hour's plane is not lost to a typo in a folder's name. */
export function checkWritable(path: string, heading: string): void {
  const refuse = (reason: string): never => {
    throw new InputError(reason, [], heading);
  };
  try {
    accessSync(`${dirname(path)}/`, constants.W_OK);
  } catch (error) {
    refuse(`the folder "${dirname(path)}" ${reasonOf(error)}; create it, or choose another`);
  }
  let isFile = true;
  try {
    isFile = statSync(path, { throwIfNoEntry: false })?.isFile() ?? true;
  } catch (error) {
    refuse(`"${path}" ${reasonOf(error)}; choose another name`);
  }
  if (!isFile) refuse(`"${path}" exists and is not a file; choose another name`);
}

export interface Output {
  readonly path: string;
  readonly contents: Chunks;
}

/** Hidden, and the same for one target, so that what a killed run left behind can be found. */
export const temporaryPrefix = (target: string): string =>
  `.dynplane-${createHash("sha256").update(basename(target)).digest("hex").slice(0, 12)}-`;

/** Writes each file under a temporary name, and gives them their names only when all are whole. */
export async function writeTogether(outputs: readonly Output[], signal?: AbortSignal): Promise<void> {
  const staged = outputs.map(({ path, contents }) => {
    // Through a link, so that the link stays.
    const target = statSync(path, { throwIfNoEntry: false }) ? realpathSync(path) : path;
    return {
      target,
      contents,
      temporary: join(dirname(target), `${temporaryPrefix(target)}${randomBytes(6).toString("hex")}.part`),
    };
  });
  try {
    for (const { contents, temporary } of staged) await writeChunks(temporary, contents, signal);
    for (const { temporary, target } of staged) renameSync(temporary, target);
  } finally {
    for (const { temporary } of staged) rmSync(temporary, { force: true });
  }
}

async function writeChunks(path: string, contents: Chunks, signal: AbortSignal | undefined): Promise<void> {
  const file = await open(path, "wx");
  try {
    for await (const chunk of contents) {
      signal?.throwIfAborted();
      if ("bytes" in chunk) await file.write(chunk.bytes, 0, chunk.bytes.length, chunk.at);
      else await file.writeFile(chunk);
    }
  } finally {
    await file.close();
  }
}
