import { constants } from "node:os";
import { reasonOf } from "../node/file-faults.ts";
import { removeUnfinished } from "../node/files.ts";
import { EXIT } from "./exit.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** For the work to wind down by itself. */
const GRACE_MS = 500;

export const statusAfter = ({ reason }: AbortSignal): number =>
  128 + constants.signals[reason as (typeof SIGNALS)[number]];

/** Aborts at Ctrl-C or a polite kill. */
export function watchSignals(): AbortSignal {
  const interruption = new AbortController();
  process.on("exit", removeUnfinished);
  for (const name of SIGNALS) {
    process.once(name, () => {
      interruption.abort(name);
      setTimeout(() => process.exit(statusAfter(interruption.signal)), GRACE_MS).unref();
    });
  }
  return interruption.signal;
}

/** A reader such as `head` may leave early, and the files are still wanted. Any other lost output is a failure. */
export function watchStreams(): void {
  process.stderr.on("error", () => undefined);
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") return;
    console.error(`the standard output ${reasonOf(error)}, so some of it is lost`);
    process.on("exit", () => {
      process.exitCode = EXIT.failure;
    });
  });
}
