import { loadLibraryFrom } from "../numbers/multiprecision/mpfr.ts";
import type { Job, Result } from "./job.ts";
import { runJob } from "./run.ts";

export interface Request {
  readonly job: Job;
  /** The address of the multiprecision package. */
  readonly library: string;
}

/** The entry point of a thread. */
export async function answer({ job, library }: Request): Promise<[Result]> {
  loadLibraryFrom(library);
  return [await runJob(job, async () => undefined)];
}
