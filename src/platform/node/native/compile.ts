import { type ChildProcess, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { closeSync, existsSync, openSync, readFileSync, readSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { DeviceError } from "../../../kernel/backends/engine.ts";
import { FolderError } from "../cache-folder.ts";
import { codeOf, isSystemError, reasonOf } from "../file-faults.ts";
import type { Compiler } from "./compiler.ts";
import type { Flags } from "./flags.ts";
import { kernelCache, LIBRARY_ENDING } from "./library-folder.ts";
import { HAS_PROCESS_GROUPS, TemporaryFolder } from "./temporary-folder.ts";

export interface Compilation {
  readonly compiler: Compiler;
  readonly flags: Flags;
  readonly source: string;
  readonly timeoutMs: number;
  readonly signal?: AbortSignal;
}

/** The compiler ran and reported a failure, so other flags might succeed. */
export class Refusal extends DeviceError {}

export const ANOTHER_COMPILER = "name a working gcc or clang in CC";

// The names are the same in every build, so that the same source gives the same bytes.
const SOURCE = "kernel.c";
const LIBRARY = `kernel${LIBRARY_ENDING}`;
const LOG = "log.txt";

const LOG_BYTES = 8192;
const QUOTED_CHARACTERS = 200;
/** A folder that takes this much more was not the reason why a build failed. */
const ROOM_BYTES = 1 << 20;

/** Gives the bytes of the library. Nothing here keeps the process alive. Throws a `DeviceError`, or the signal's reason. */
export async function compile(compilation: Compilation): Promise<Buffer> {
  const faults: FolderError[] = [];
  // The temporary folder is first, since the cache may lie across a network.
  for (const parent of [tmpdir, kernelCache]) {
    try {
      return await compileUnder(parent(), compilation);
    } catch (error) {
      if (!(error instanceof FolderError)) throw error;
      faults.push(error);
    }
  }
  throw noFolder(faults);
}

export function noFolder(faults: readonly FolderError[]): DeviceError {
  const reasons = faults.map(({ message }) => message).join(", and ");
  return new DeviceError(`${reasons}; set DYNPLANE_CACHE to a folder of your own that can hold and run programs`);
}

async function compileUnder(parent: string, compilation: Compilation): Promise<Buffer> {
  compilation.signal?.throwIfAborted();
  const folder = new TemporaryFolder(parent);
  try {
    writeFileSync(join(folder.path, SOURCE), compilation.source);
    const ending = await endOf(start(folder, compilation), compilation);
    const library = join(folder.path, LIBRARY);
    if (ending === 0 && existsSync(library)) return readFileSync(library);

    // A compiler that fails for lack of space is not to blame, and then this throws.
    writeFileSync(join(folder.path, "room"), randomBytes(ROOM_BYTES));
    const reason = complaintIn(join(folder.path, LOG)) ?? describeEnding(ending);
    throw new Refusal(`the compiler "${compilation.compiler.name}" failed (${reason}); ${ANOTHER_COMPILER}`);
  } catch (error) {
    throw isSystemError(error) ? new FolderError(dirname(folder.path), reasonOf(error), error) : error;
  } finally {
    folder.remove();
  }
}

function start(folder: TemporaryFolder, { compiler, flags }: Compilation): ChildProcess {
  const log = openSync(join(folder.path, LOG), "w");
  try {
    const child = spawn(compiler.program, [...compiler.args, SOURCE, "-o", LIBRARY, ...flags], {
      cwd: folder.path,
      // The compiler's own temporary files then go with the folder.
      env: { ...process.env, TMPDIR: folder.path, TMP: folder.path, TEMP: folder.path, LC_ALL: "C" },
      stdio: ["ignore", log, log],
      detached: HAS_PROCESS_GROUPS,
      windowsHide: true,
    });
    child.unref();
    folder.adopt(child);
    return child;
  } catch (error) {
    throw didNotStart(compiler, error);
  } finally {
    closeSync(log);
  }
}

const didNotStart = ({ name }: Compiler, cause: unknown): DeviceError =>
  new DeviceError(`the compiler "${name}" did not start (${codeOf(cause)}); ${ANOTHER_COMPILER}`, { cause });

/** The exit status, or the name of the signal that ended the program. */
type Ending = number | string;

function endOf(child: ChildProcess, { compiler, timeoutMs, signal }: Compilation): Promise<Ending> {
  let timer: NodeJS.Timeout;
  let abort: () => void;
  return new Promise<Ending>((resolve, reject) => {
    child.on("exit", (status, signalName) => resolve(status ?? String(signalName)));
    child.on("error", (error) => reject(didNotStart(compiler, error)));
    abort = () => reject(signal?.reason);
    signal?.addEventListener("abort", abort);
    const tooSlow = `the compiler "${compiler.name}" did not finish in ${timeoutMs / 1000} s; ${ANOTHER_COMPILER}`;
    // If this thread was busy or suspended, the compiler may have ended long ago. One more turn brings that news.
    timer = setTimeout(() => setImmediate(() => reject(new DeviceError(tooSlow))), timeoutMs).unref();
  }).finally(() => {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
  });
}

function describeEnding(ending: Ending): string {
  if (ending === 0) return "it wrote no library";
  return typeof ending === "number" ? `status ${ending}` : `ended by ${ending}`;
}

/** The line of the compiler's output that is likeliest to say what went wrong. */
function complaintIn(log: string): string | undefined {
  const file = openSync(log, "r");
  const head = Buffer.alloc(LOG_BYTES);
  try {
    const text = head.toString("utf8", 0, readSync(file, head));
    // GCC heads its complaints with lines such as "In function 'f':".
    const lines = text.split("\n").map((line) => line.trim());
    return lines.find((line) => line !== "" && !line.endsWith(":"))?.slice(0, QUOTED_CHARACTERS);
  } finally {
    closeSync(file);
  }
}
