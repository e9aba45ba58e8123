import { constants } from "node:os";
import { reasonOf } from "../platform/node/file-faults.ts";
import { hasUnfinished, removeUnfinished, writing } from "../platform/node/files.ts";
import { EXIT } from "./exit.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** For the work to wind down by itself. */
const GRACE_MS = 500;

export const statusAfter = ({ reason }: AbortSignal): number =>
  128 + constants.signals[reason as (typeof SIGNALS)[number]];

const interruption = new AbortController();

/** Aborts at Ctrl-C or a polite kill, if that is caught. */
export const { signal } = interruption;

function interrupt(name: NodeJS.Signals): void {
  interruption.abort(name);
  setTimeout(() => process.exit(statusAfter(signal)), GRACE_MS).unref();
}

export function catchSignals(catches = true): void {
  for (const name of SIGNALS) {
    if (!catches) process.off(name, interrupt);
    else if (!process.listeners(name).includes(interrupt)) process.once(name, interrupt);
  }
}

/** A caught signal waits for the event loop, which a long computation can hold up. So only while there are files to remove. */
export function catchSignalsWhileWriting(): void {
  process.on("exit", removeUnfinished);
  writing.addEventListener("begin", () => catchSignals());
  // A turn later, so that a signal that has come meanwhile is not lost.
  writing.addEventListener("end", () => setImmediate(() => catchSignals(hasUnfinished())));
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
