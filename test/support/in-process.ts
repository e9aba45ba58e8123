// The command without a process of its own, whose start takes longer than most commands in the tests.
import { format } from "node:util";
import { CommanderError } from "commander";
import { vi } from "vitest";
import { createProgram } from "../../src/cli/commands.ts";
import { EXIT, reportFailure } from "../../src/cli/exit.ts";
import { withSwitchValues } from "../../src/cli/scene-options.ts";

/** As src/cli/main.ts, which also handles signals and broken streams. */
async function statusOf(args) {
  try {
    await createProgram(new AbortController().signal, args[0]).parseAsync(
      withSwitchValues(["node", "dynplane", ...args]),
    );
    return Number(process.exitCode ?? EXIT.done);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
    return reportFailure(error);
  }
}

/** Collects what goes to a stream, directly or through a method of the console, until `stop`. */
function record(stream, consoleMethod) {
  const pieces = [];
  const spies = [
    vi.spyOn(stream, "write").mockImplementation((text) => {
      pieces.push(text);
      return true;
    }),
    vi.spyOn(console, consoleMethod).mockImplementation((...values) => pieces.push(`${format(...values)}\n`)),
  ];
  return {
    text: () => pieces.join(""),
    stop() {
      for (const spy of spies) spy.mockRestore();
    },
  };
}

/** Gives what `spawnSync` would. It takes over the working folder and the streams, so only one may run at a time. */
export async function commandIn(folder, args) {
  const home = process.cwd();
  const stdout = record(process.stdout, "log");
  const stderr = record(process.stderr, "error");
  process.chdir(folder);
  try {
    const status = await statusOf(args);
    return { status, stdout: stdout.text(), stderr: stderr.text() };
  } finally {
    process.chdir(home);
    process.exitCode = undefined;
    stdout.stop();
    stderr.stop();
  }
}
