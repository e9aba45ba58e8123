import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { utf8 } from "../formats/bytes.ts";
import { InputError } from "../language/input-error.ts";
import { temporaryPrefix, writeTogether } from "../node/files.ts";
import { type Job, sha256 } from "./jobs.ts";
import type { Row } from "./rows.ts";

export type Planned = Pick<Job, "name" | "fingerprint">;

/** Deflated RGB, in base64. */
export interface Thumbnail {
  readonly width: number;
  readonly height: number;
  readonly pixels: string;
}

/** What became of a job. */
export interface Entry extends Planned {
  /** The checksum of each file, by its path in the folder. */
  readonly files: Readonly<Record<string, string>>;
  /** Of a table or a plot, which has no panels with rows. */
  readonly warnings?: readonly string[];
  readonly panels: readonly { readonly row: Row; readonly thumbnail: Thumbnail }[];
  readonly error?: { readonly message: string; readonly isBadInput: boolean };
}

/**
 * An output folder's memory, in its hidden `.dynplane`. Each job has a file of its own, written after its figures, so
 * shards need no lock and a killed run loses only the job that it was on.
 */
export class Ledger {
  readonly folder: string;

  constructor(folder: string) {
    this.folder = folder;
  }

  create(): this {
    try {
      mkdirSync(join(this.folder, ".dynplane"), { recursive: true });
    } catch (error) {
      throw new InputError(
        `the folder "${this.folder}" cannot be made (${(error as NodeJS.ErrnoException).code}); choose another`,
        [],
        "--out",
      );
    }
    return this;
  }

  get planPath(): string {
    return join(this.folder, ".dynplane", "plan");
  }

  entryPath({ name }: Planned): string {
    return join(this.folder, ".dynplane", sha256(name).slice(0, 32));
  }

  readPlan(): Planned[] | undefined {
    const plan = readJson(this.planPath);
    return Array.isArray(plan) ? plan : undefined;
  }

  writePlan(jobs: readonly Planned[]): Promise<void> {
    return writeJson(
      this.planPath,
      jobs.map(({ name, fingerprint }) => ({ name, fingerprint })),
    );
  }

  /** Unless it is of an earlier version of the scene. */
  read(job: Planned): Entry | undefined {
    const entry = readJson(this.entryPath(job)) as Entry | undefined;
    return entry?.fingerprint === job.fingerprint ? entry : undefined;
  }

  write(entry: Entry): Promise<void> {
    return writeJson(this.entryPath(entry), entry);
  }

  checksum(file: string): string | undefined {
    const path = join(this.folder, file);
    return existsSync(path) ? sha256(readFileSync(path)) : undefined;
  }

  /** Whether the job succeeded, and its files are still as it wrote them. */
  isIntact(entry: Entry): boolean {
    return !entry.error && Object.entries(entry.files).every(([file, checksum]) => this.checksum(file) === checksum);
  }
}

/** What killed runs left of these files. Those of other files may belong to a shard that is still at work. */
export function removeLeftovers(targets: readonly string[]): void {
  const prefixes = new Set(targets.map((target) => join(dirname(target), temporaryPrefix(target))));
  for (const folder of new Set(targets.map((target) => dirname(target)))) {
    for (const name of existsSync(folder) ? readdirSync(folder) : []) {
      const prefix = name.endsWith(".part") ? name.slice(0, name.lastIndexOf("-") + 1) : "";
      if (prefixes.has(join(folder, prefix))) rmSync(join(folder, name), { force: true });
    }
  }
}

function readJson(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, "utf8"));
  } catch {
    return undefined;
  }
}

const writeJson = (path: string, value: unknown): Promise<void> =>
  writeTogether([{ path, contents: [utf8(JSON.stringify(value))] }]);
