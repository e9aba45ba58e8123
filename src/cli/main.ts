import { CommanderError } from "commander";
import { createProgram } from "./commands.ts";
import { EXIT, reportFailure } from "./exit.ts";
import { catchSignalsWhileWriting, signal, statusAfter, watchStreams } from "./interruptions.ts";
import { withSwitchValues } from "./scene-options.ts";

/** Runs the command line of this process, and gives the exit status. */
export async function main(): Promise<number> {
  watchStreams();
  catchSignalsWhileWriting();
  try {
    await createProgram(signal, process.argv[2]).parseAsync(withSwitchValues(process.argv));
    return Number(process.exitCode ?? EXIT.done);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
    return signal.aborted ? statusAfter(signal) : reportFailure(error);
  }
}
