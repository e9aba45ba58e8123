import { existsSync, mkdirSync, readFileSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { utf8 } from "../../figure/formats/bytes.ts";
import { InputError } from "../../language/input-error.ts";
import { reasonOf } from "../../platform/node/file-faults.ts";
import { checkWritable, writeTogether } from "../../platform/node/files.ts";
import { type Job, sha256 } from "./jobs.ts";
import type { Row } from "./rows.ts";

const HIDDEN_FOLDER = ".dynplane";
const PLAN_FILE = join(HIDDEN_FOLDER, "plan");
/** A job's file is called by so many digits of the hash of its name. */
const HASH_DIGITS = 32;

export type Planned = Pick<Job, "name" | "fingerprint">;

export interface Thumbnail {
  readonly width: number;
  readonly height: number;
  /** The pixels are deflated RGB, in base64. */
  readonly pixels: string;
}

/** What became of a job. */
export interface Entry extends Planned {
  /** The checksum of each file, by its path in the folder. */
  readonly files: Readonly<Record<string, string>>;
  /** A table or a plot has its warnings here, since it has no panels with rows. */
  readonly warnings?: readonly string[];
  readonly panels: readonly { readonly row: Row; readonly thumbnail: Thumbnail }[];
  readonly error?: { readonly message: string; readonly isBadInput: boolean };
}

/**
 * An output folder's memory, in its hidden `.dynplane`. Each job has a file of its own, written after its figures, so
 * shards need no lock and a killed run loses only the jobs that it had not written.
 */
export class Ledger {
  readonly folder: string;

  constructor(folder: string) {
    this.folder = folder;
  }

  create(): this {
    try {
      mkdirSync(join(this.folder, HIDDEN_FOLDER), { recursive: true });
    } catch (error) {
      throw new InputError(`the folder "${this.folder}" ${reasonOf(error)}; choose another`, [], "--out");
    }
    checkWritable(join(this.folder, "summary.csv"), "--out");
    checkWritable(this.pathFor(PLAN_FILE), "--out");
    return this;
  }

  /** Where to write a file, whose folders it makes. A name from a scene must not lead out, not even through a link. */
  pathFor(file: string): string {
    const path = join(this.folder, file);
    let present = path;
    while (!existsSync(present)) present = dirname(present);
    const way = relative(realpathSync(this.folder), realpathSync(present));
    if (way.split(sep)[0] === ".." || isAbsolute(way))
      throw new InputError(`"${file}" leads out of the output folder; give another name, or remove the link`, []);
    mkdirSync(dirname(path), { recursive: true });
    return path;
  }

  get planPath(): string {
    return join(this.folder, PLAN_FILE);
  }

  entryPath({ name }: Planned): string {
    return join(this.folder, HIDDEN_FOLDER, sha256(name).slice(0, HASH_DIGITS));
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

  /** Gives the job's entry, unless that is of an earlier version of the scene. */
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

function readJson(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, "utf8"));
  } catch {
    return undefined;
  }
}

const writeJson = (path: string, value: unknown): Promise<void> =>
  writeTogether([{ path, contents: [utf8(JSON.stringify(value))] }]);
