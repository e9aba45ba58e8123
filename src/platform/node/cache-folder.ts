import { existsSync, mkdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { codeOf, reasonOf } from "./file-faults.ts";

export const ONLY_FOR_OWNER = 0o700;
const WRITABLE_BY_GROUP = 0o020;
const WRITABLE_BY_ALL = 0o002;
const STICKY = 0o1000;
const ROOT = 0;

/** The message is a clause that names the folder and says what is wrong with it. */
export class FolderError extends Error {
  override readonly name = "FolderError";

  constructor(folder: string, fault: string, cause?: unknown) {
    super(`the folder "${folder}" ${fault}`, { cause });
  }
}

/**
 * The folder `part` of the user's cache, which is made if need be. What lies there is run as code, so this throws a
 * `FolderError` unless only the user can change it.
 */
export function cacheFolder(part: string): string {
  const { DYNPLANE_CACHE } = process.env;
  const cache = privateFolder(DYNPLANE_CACHE || defaultCache());
  return privateFolder(join(cache, part));
}

function defaultCache(): string {
  const cache = join(userCaches(process.platform), "dynplane");
  // Under sudo, HOME may still be the user's, who could never use or remove what root made there.
  if (process.geteuid?.() === ROOT) {
    const existing = withAncestors(cache).find((folder) => existsSync(folder));
    if (existing && statSync(existing).uid !== ROOT) throw new FolderError(existing, "belongs to another user");
  }
  return cache;
}

/** The folder in which the system's programs keep their caches. */
export function userCaches(system: NodeJS.Platform): string {
  const named = system === "win32" ? process.env.LOCALAPPDATA : process.env.XDG_CACHE_HOME;
  if (named && isAbsolute(named)) return named;
  if (system === "win32") return join(homeFolder(), "AppData", "Local");
  if (system === "darwin") return join(homeFolder(), "Library", "Caches");
  return join(homeFolder(), ".cache");
}

function homeFolder(): string {
  try {
    const home = homedir();
    if (isAbsolute(home)) return home;
  } catch {
    // A container may run as a user whom the system does not know.
  }
  throw new FolderError("~", "does not exist");
}

/** Makes and checks a folder, and gives its path without links, since a link could be turned after the check. */
function privateFolder(folder: string): string {
  try {
    for (const level of withAncestors(resolve(folder)).reverse()) makeIfMissing(level);
    const path = realpathSync(folder);
    const stats = statSync(path);
    if (!stats.isDirectory()) throw new FolderError(folder, "is a file");
    const fault = faultOfPrivacy(stats);
    if (fault) throw new FolderError(folder, fault);
    const open = withAncestors(dirname(path)).find(letsAnyoneRename);
    if (open) throw new FolderError(folder, `lies in "${open}", where any user can replace it`);
    return path;
  } catch (error) {
    throw error instanceof FolderError ? error : new FolderError(folder, reasonOf(error), error);
  }
}

/** Node's own recursive `mkdir` never returns for some paths that cannot be made, such as those in /proc. */
function makeIfMissing(folder: string): void {
  try {
    if (!existsSync(folder)) mkdirSync(folder, ONLY_FOR_OWNER);
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
  }
}

/** Says how someone else could change a file or a folder. Windows has no such modes, and keeps a user's folders private. */
export function faultOfPrivacy({ uid, mode }: Stats): string | undefined {
  if (!process.geteuid) return undefined;
  if (uid !== process.geteuid()) return "belongs to another user";
  return mode & (WRITABLE_BY_GROUP | WRITABLE_BY_ALL) ? "can be written by other users" : undefined;
}

function letsAnyoneRename(folder: string): boolean {
  if (!process.geteuid) return false;
  const { mode } = statSync(folder);
  return (mode & WRITABLE_BY_ALL) !== 0 && (mode & STICKY) === 0;
}

function withAncestors(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...withAncestors(parent)];
}
