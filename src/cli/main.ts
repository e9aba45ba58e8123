#!/usr/bin/env node
import { constants } from "node:os";
import { Command, CommanderError } from "commander";
import { describeMethod, findMethod } from "../methods/catalogue.ts";
import { DeviceError, devices, InputError, methods } from "../node.ts";
import { type RenderFlags, renderCommand } from "./render-command.ts";
import { addSceneOptions } from "./scene-options.ts";
import { describeCatalogue, describeDevices, describeOneMethod } from "./text.ts";

const EXIT = { done: 0, failure: 1, badInput: 2 };
const JSON_HELP = "print JSON, and nothing else, on stdout";

function print<T>(value: T, describe: (value: T) => string, { json }: { json?: boolean }): void {
  console.log(json ? JSON.stringify(value, null, 2) : describe(value));
}

function createProgram(signal: AbortSignal): Command {
  const program = new Command("dynplane")
    .description("Draws the basins of attraction of iterative root-finding methods.")
    .version(DYNPLANE_VERSION)
    .enablePositionalOptions()
    .exitOverride();

  const render = program
    .command("render")
    .description("draw a plane")
    .argument("[scene]", "a YAML or JSON file; options override its keys")
    .option("-o, --output <file>", "the picture (.png)")
    .option("--data <file>", "the arrays (.npz, .mat or .csv); may be repeated", (path, paths: string[] = []) => [
      ...paths,
      path,
    ])
    .option("--json", JSON_HELP);
  addSceneOptions(render)
    .addHelpText(
      "after",
      '\nExample:\n  dynplane render -f "z^3-1" -m fnm -p alpha=0.9 -x -2,2 --max-iter 20 -o fnm.png',
    )
    .action((scene: string | undefined, flags: RenderFlags) => renderCommand(scene, flags, signal));

  program
    .command("methods")
    .description("list the catalogue; with a name, show its steps and citation")
    .argument("[name]")
    .option("--json", JSON_HELP)
    .action((name: string | undefined, flags) => {
      if (name === undefined) print(methods(), describeCatalogue, flags);
      else print(describeMethod(findMethod(name)), describeOneMethod, flags);
    });

  program
    .command("devices")
    .description("show what can run here, and why not")
    .option("--json", JSON_HELP)
    .action(async (flags) => print(await devices(), describeDevices, flags));
  return program;
}

async function main(): Promise<number> {
  const interruption = new AbortController();
  // The first signal lets temporary files be removed; a second one ends the process at once.
  for (const name of ["SIGINT", "SIGTERM"] as const) process.once(name, () => interruption.abort(name));
  try {
    await createProgram(interruption.signal).parseAsync();
    return EXIT.done;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
    if (interruption.signal.aborted) return 128 + constants.signals[interruption.signal.reason as "SIGINT" | "SIGTERM"];
    const isExplained =
      error instanceof InputError || error instanceof DeviceError || (error instanceof Error && "syscall" in error);
    console.error(isExplained ? error.message : error);
    return error instanceof InputError ? EXIT.badInput : EXIT.failure;
  }
}

process.exitCode = await main();
