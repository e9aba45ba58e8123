import { constants } from "node:os";
import { setImmediate } from "node:timers/promises";
import { reasonOf } from "../platform/node/file-faults.ts";
import { hasUnfinished, removeUnfinished, writing } from "../platform/node/files.ts";
import { EXIT } from "./exit.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** The work has this long to wind down by itself. */
const GRACE_MS = 500;

/** A shell reports a process that a signal has ended as 128 plus the signal's number. */
export const statusAfter = ({ reason }: AbortSignal): number =>
  128 + constants.signals[reason as (typeof SIGNALS)[number]];

const interruption = new AbortController();

/** Aborts at Ctrl-C or a polite kill, if that is caught. */
export const { signal } = interruption;

function interrupt(name: NodeJS.Signals): void {
  interruption.abort(name);
  setTimeout(() => process.exit(statusAfter(signal)), GRACE_MS).unref();
}

export function catchSignals(): void {
  for (const name of SIGNALS) {
    if (!process.listeners(name).includes(interrupt)) process.once(name, interrupt);
  }
}

function releaseSignals(): void {
  for (const name of SIGNALS) process.off(name, interrupt);
}

/**
 * A caught signal waits for the event loop, which a long computation can hold up. So signals are caught only while
 * there are files to remove.
 */
export function catchSignalsWhileWriting(): void {
  process.on("exit", removeUnfinished);
  writing.addEventListener("begin", catchSignals);
  writing.addEventListener("end", async () => {
    // The event loop looks for signals between these two turns, so one that has come meanwhile is not lost.
    await setImmediate();
    await setImmediate();
    if (hasUnfinished()) catchSignals();
    else releaseSignals();
  });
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
