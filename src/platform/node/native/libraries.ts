import { accessSync, constants, existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname } from "node:path";
import { DeviceError } from "../../../kernel/backends/engine.ts";
import type { Library } from "../../../kernel/backends/native/toolchain.ts";
import { FolderError } from "../cache-folder.ts";
import { codeOf } from "../file-faults.ts";
import { ANOTHER_COMPILER, noFolder } from "./compile.ts";
import type { Handle, Koffi } from "./koffi.ts";
import { type Entry, entriesOf, kernelCache, publish } from "./library-folder.ts";
import { TemporaryFolder } from "./temporary-folder.ts";

export interface Loaded {
  readonly library: Library;
  readonly handle: Handle;
}

/** A library stays loaded while its caller holds it, and so can still be run after another process has evicted it. */
const handles = new WeakMap<Library, Handle>();

/** Keeps libraries in the user's cache or, where they cannot be written or run there, in a temporary folder. */
export class Libraries {
  /** Why the last library was not loaded from the cache, if it was not. */
  faultOfCache: string | undefined;
  private temporary: TemporaryFolder | undefined;

  /** The sound entries of a key, whether or not they can run where they lie. */
  entries(key: string): Entry[] {
    const temporary = this.temporary ? entriesOf(this.temporary.path, key) : [];
    try {
      return [...temporary, ...entriesOf(kernelCache(), key)];
    } catch {
      return temporary;
    }
  }

  /** Stores a library and loads it. Throws a `DeviceError`. */
  install(koffi: Koffi, key: string, bytes: Buffer): Loaded {
    const faults: FolderError[] = [];
    const earlierTemporary = this.temporary;
    for (const folder of [kernelCache, () => this.temporaryFolder()]) {
      try {
        const loaded = load(koffi, publish(folder(), key, bytes));
        this.faultOfCache = faults.at(0)?.message;
        return loaded;
      } catch (error) {
        if (!(error instanceof FolderError)) throw error;
        faults.push(error);
      }
    }
    // A folder that was made for this library alone is of no further use.
    if (this.temporary !== earlierTemporary) this.temporary?.remove();
    const unloadable = faults.find((fault) => fault instanceof LoadError);
    throw unloadable ? didNotLoad(unloadable) : noFolder(faults);
  }

  private temporaryFolder(): string {
    // The system may clear its temporary files under a process that runs for days.
    if (!this.temporary || !existsSync(this.temporary.path)) {
      this.temporary?.remove();
      this.temporary = new TemporaryFolder(tmpdir());
    }
    return this.temporary.path;
  }
}

/** The file must have been verified. Throws a `FolderError`. */
export function load(koffi: Koffi, path: string): Loaded {
  try {
    const handle = koffi.load(path);
    const library = { path, loader: koffi.url };
    handles.set(library, handle);
    return { library, handle };
  } catch (cause) {
    if (forbidsExecution(path)) throw new FolderError(dirname(path), "allows no execution", cause);
    throw new LoadError(path, cause as Error);
  }
}

/** The library is probably at fault. But so may its folder be, under a security policy, so another is worth trying. */
class LoadError extends FolderError {
  readonly reason: string;

  constructor(path: string, cause: Error) {
    super(dirname(path), "lets no library load", cause);
    this.reason = cause.message.replaceAll(`${path}: `, "");
  }
}

const didNotLoad = (cause: LoadError): DeviceError =>
  new DeviceError(`the compiled kernel did not load (${cause.reason}); ${ANOTHER_COMPILER}`, { cause });

/** The file's own mode allows execution, so only the way its folder is mounted can forbid it. */
function forbidsExecution(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return false;
  } catch (error) {
    return codeOf(error) === "EACCES";
  }
}
