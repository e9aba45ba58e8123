import { type ChildProcess, spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { FolderError } from "../cache-folder.ts";
import { reasonOf } from "../file-faults.ts";

export const TEMPORARY_PREFIX = "dynplane-build-";

/** Where there are process groups, a compiler gets its own, so that it can be killed with the programs it has started. */
export const HAS_PROCESS_GROUPS = process.platform !== "win32";

/**
 * A signal can end Node without running any of its handlers, so a shell waits for the end of its input, which comes
 * however this process ends. Its last line of input is the process group to kill, and its argument is the folder.
 */
const WATCHDOG = `
trap '' HUP INT TERM
while read -r line; do group=$line; done
[ -z "$group" ] || kill -s KILL -- "-$group"
rm -rf -- "$1" || rm -rf -- "$1"`;

const existing = new Set<TemporaryFolder>();
process.on("exit", () => {
  for (const folder of existing) folder.remove();
});

/** A private folder which, like the program at work in it, does not outlast this process. */
export class TemporaryFolder {
  readonly path: string;
  private readonly watchdog: ChildProcess | undefined;
  private program: ChildProcess | undefined;

  /** Throws a `FolderError`. */
  constructor(parent: string) {
    try {
      this.path = mkdtempSync(join(resolve(parent), TEMPORARY_PREFIX));
    } catch (error) {
      throw new FolderError(parent, reasonOf(error), error);
    }
    existing.add(this);
    this.watchdog = startWatchdog(this.path);
  }

  /** The program must lead a process group, where there are any. */
  adopt(program: ChildProcess): void {
    if (program.pid === undefined) return;
    this.program = program;
    this.watchdog?.stdin?.write(`${program.pid}\n`);
    program.once("exit", () => this.forgetProgram());
  }

  /** Kills the program too, if it is still running. */
  remove(): void {
    if (!existing.delete(this)) return;
    if (this.program) killWithChildren(this.program);
    this.forgetProgram();
    try {
      rmSync(this.path, { recursive: true, force: true, maxRetries: 2, retryDelay: 10 });
    } catch {
      // Windows keeps a library that is loaded. Elsewhere the watchdog tries again.
    }
    this.watchdog?.stdin?.end();
  }

  /** The number of a process that has ended may be given to another. */
  private forgetProgram(): void {
    if (this.program) this.watchdog?.stdin?.write("\n");
    this.program = undefined;
  }
}

/** A system without a shell, or without room for another process, does without a watchdog. */
function startWatchdog(folder: string): ChildProcess | undefined {
  if (!HAS_PROCESS_GROUPS) return undefined;
  try {
    const watchdog = spawn("/bin/sh", ["-c", WATCHDOG, "dynplane-watchdog", folder], {
      cwd: "/",
      env: { PATH: `/usr/bin:/bin:${process.env.PATH}` },
      stdio: ["pipe", "ignore", "ignore"],
      detached: true,
    });
    watchdog.on("error", () => undefined);
    watchdog.stdin?.on("error", () => undefined);
    watchdog.unref();
    return watchdog;
  } catch {
    return undefined;
  }
}

function killWithChildren(program: ChildProcess): void {
  try {
    if (HAS_PROCESS_GROUPS && program.pid) process.kill(-program.pid, "SIGKILL");
    else program.kill();
  } catch {
    // It has just ended by itself.
  }
}
