import { Command, Option } from "commander";
import { describeMethod, findMethod, methods } from "../language/methods/catalogue.ts";
import { studio } from "../platform/node/studio.ts";
import { COLUMNS } from "../scene/scene.ts";
import type { AnalyzeFlags } from "./analyze-command.ts";
import type { BatchFlags } from "./batch-command.ts";
import type { RenderFlags } from "./destinations.ts";
import { doubtsAbout } from "./doubtful-options.ts";
import type { ExploreFlags } from "./explore-command.ts";
import { repeated } from "./key-options.ts";
import { addSceneOptions, FDE_OPTIONS, METHOD_OPTIONS, PLANE_OPTIONS, RUN_OPTIONS } from "./option-sets.ts";
import { renderCommand } from "./render-command.ts";
import type { SolveFlags } from "./solve-command.ts";
import { SWEEP_HELP } from "./sweep-option.ts";
import { describeCatalogue, describeDevices, describeOneMethod } from "./text.ts";

const JSON_HELP = "print JSON, and nothing else, on stdout";

const example = (line: string): string => `\nExample:\n  dynplane ${line}`;

function print<T>(value: T, describe: (value: T) => string, { json }: { json?: boolean }): void {
  console.log(json ? JSON.stringify(value, null, 2) : describe(value));
}

const COMMANDS: Readonly<Record<string, (program: Command, signal: AbortSignal) => void>> = {
  render: addRender,
  solve: addSolve,
  order: addOrder,
  analyze: addAnalyze,
  fde: addFde,
  batch: addBatch,
  explore: addExplore,
  merge: addMerge,
  methods: addMethods,
  devices: addDevices,
};

/**
 * If the command line's first word names a command, only that one is defined. Most commands also load their code only
 * when they run. Both keep the start quick.
 */
export function createProgram(signal: AbortSignal, firstWord = ""): Command {
  const program = new Command("dynplane")
    .description("Draws the basins of attraction of iterative root-finding methods.")
    .version(DYNPLANE_VERSION)
    .addHelpText("after", example('render -f "z^3-1" -m halley -o halley.png'))
    .enablePositionalOptions()
    .exitOverride()
    .hook("preAction", (_, command) => {
      for (const doubt of doubtsAbout(command.opts())) console.error(`warning: ${doubt}`);
    });
  const adders = Object.hasOwn(COMMANDS, firstWord) ? [COMMANDS[firstWord]] : Object.values(COMMANDS);
  for (const add of adders) add(program, signal);
  return program;
}

function addRender(program: Command, signal: AbortSignal): void {
  const command = program
    .command("render")
    .description("draw a plane, or several scenes as the panels of one figure")
    .argument("[scene...]", "a YAML or JSON file, or a figure or .npz file from dynplane; options override its keys")
    .option("-o, --output <file>", "the figure (.png, .tiff, .pdf, .eps or .svg); may be repeated", repeated)
    .option("--data <file>", "the arrays (.npz, .mat or .csv); may be repeated", repeated)
    .option("--sweep <name=values>", `for a plot of runs: ${SWEEP_HELP}`, repeated)
    .option("--json", JSON_HELP);
  addSceneOptions(command, PLANE_OPTIONS)
    .addHelpText(
      "after",
      example('render -f "z^3-1" -m fnm -p alpha=0.9 -x -2,2 --max-iter 20 --width 84mm -o fnm.pdf'),
    )
    .action((scenes: string[], flags: RenderFlags) => renderCommand(scenes, flags, signal));
}

function addSolve(program: Command, signal: AbortSignal): void {
  const command = program
    .command("solve")
    .description("run methods from single starts, and tabulate them; repeat -m or --start to compare")
    .argument("[scene]", "as for render")
    .option("-o, --output <file>", "the table (.tex, .md, .csv, .txt or .json); may be repeated", repeated)
    .addOption(
      new Option("--format <name>", "of the table on stdout (default: text)")
        .choices(["text", "csv", "markdown", "latex"])
        .conflicts("json"),
    )
    .option("--sweep <name=values>", SWEEP_HELP, repeated)
    .option("--columns <list>", `any of ${COLUMNS.join(", ")} (default: all; in LaTeX the first four)`)
    .option("--significant <n>", "digits of steps and residuals, up to 8 (default: 5)")
    .option("--root-digits <n>", "digits of the root in a table (default: 6)")
    .option("--json", JSON_HELP);
  addSceneOptions(command, RUN_OPTIONS)
    .addHelpText(
      "after",
      example('solve -f "cos(x)-x" -m newton,king,mcct --start 1 --digits 500 --tol 1e-100 -o table.tex'),
    )
    .action(async (scene: string | undefined, flags: SolveFlags) => {
      const { solveCommand } = await import("./solve-command.ts");
      await solveCommand(scene, flags, signal);
    });
}

function addOrder(program: Command, signal: AbortSignal): void {
  const command = program
    .command("order")
    .description("measure a method's order on standard equations and systems")
    .argument("[scene]", "a scene with the method")
    .option("--json", JSON_HELP);
  addSceneOptions(command, METHOD_OPTIONS)
    .addHelpText("after", example("order -m mcct --divided-difference yx"))
    .action(async (scene: string | undefined, flags: SolveFlags) => {
      const { orderCommand } = await import("./solve-command.ts");
      await orderCommand(scene, flags, signal);
    });
}

function addAnalyze(program: Command, signal: AbortSignal): void {
  const command = program
    .command("analyze")
    .description("list the fixed points, the critical points and the attractors")
    .argument("[scene]", "as for render")
    .addOption(
      new Option("--operator <form>", "print only the rational operator").choices(["text", "latex"]).conflicts("json"),
    )
    .option("--json", JSON_HELP);
  addSceneOptions(command, PLANE_OPTIONS)
    .addHelpText("after", example('analyze -f "z^2-1" -m actv -p alpha=-73'))
    .action(async (scene: string | undefined, flags: AnalyzeFlags) => {
      const { analyzeCommand } = await import("./analyze-command.ts");
      await analyzeCommand(scene, flags, signal);
    });
}

function addFde(program: Command, signal: AbortSignal): void {
  const command = program
    .command("fde")
    .description("solve a fractional differential equation")
    .argument("[scene]", "as for render")
    .option(
      "-o, --output <file>",
      "the plot (.png, .tiff, .pdf, .eps or .svg), or the convergence table (.tex, .md or .txt); may be repeated",
      repeated,
    )
    .option("--data <file>", "the solution (.csv, .npz or .mat); may be repeated", repeated)
    .option("--sweep <name=values>", `for several curves: ${SWEEP_HELP}`, repeated)
    .option("--json", JSON_HELP);
  addSceneOptions(command, FDE_OPTIONS)
    .addHelpText(
      "after",
      example('fde -e "D[0.75](y) = -y + sin(t)" --initial 1 -t 0,5 -o solution.pdf --data solution.csv'),
    )
    .action(async (scene: string | undefined, flags: RenderFlags) => {
      const { fdeCommand } = await import("./fde-command.ts");
      await fdeCommand(scene, flags, signal);
    });
}

function addBatch(program: Command, signal: AbortSignal): void {
  const command = program
    .command("batch")
    .description("draw many figures, with a summary and a contact sheet")
    .argument("[scenes...]", "files, folders or globs")
    .requiredOption("-o, --out <folder>", "where to write; what is there and up to date is skipped")
    .option("--format <list>", "any of png, tiff, pdf, eps, svg, npz, mat, csv (default: png)", repeated)
    .option("--sweep <name=values>", SWEEP_HELP, repeated)
    .option("--name <template>", "the file name, with {scene}, {method} or any swept name in braces")
    .option("--shard <K/N>", "do the Kth of N parts, from 1 (default: Slurm's array task, if any)")
    .option("--force", "draw again what is up to date")
    .option("--json", JSON_HELP);
  addSceneOptions(command, PLANE_OPTIONS)
    .addHelpText("after", example('batch -f "z^3-1" -m fnm --sweep alpha=0.6:0.1:0.9 --format png,pdf --out figures'))
    .action(async (scenes: string[], flags: BatchFlags) => {
      const { batchCommand } = await import("./batch-command.ts");
      process.exitCode = await batchCommand(scenes, flags, signal);
    });
}

function addExplore(program: Command, signal: AbortSignal): void {
  const command = program
    .command("explore")
    .description("zoom into a plane in the browser")
    .argument("[scene]", "a scene to begin with, as for render")
    .option("--port <n>", "on 127.0.0.1; 0 is any free one (default: 4738 if it is free)")
    .option("--no-open", "only print the address");
  addSceneOptions(command, PLANE_OPTIONS)
    .addHelpText("after", example('explore -f "z^5-1" -m fnm'))
    .action(async (scene: string | undefined, flags: ExploreFlags) => {
      const { exploreCommand } = await import("./explore-command.ts");
      await exploreCommand(scene, flags, signal);
    });
}

function addMerge(program: Command): void {
  program
    .command("merge")
    .description("join the shards of a batch that wrote to different folders")
    .argument("<folders...>")
    .requiredOption("-o, --out <folder>", "where to put the figures and one summary")
    .option("--force", "replace a summary that no batch wrote")
    .option("--json", JSON_HELP)
    .addHelpText("after", example("merge part1 part2 part3 --out figures"))
    .action(async (folders: string[], flags: BatchFlags) => {
      const { mergeCommand } = await import("./batch-command.ts");
      process.exitCode = await mergeCommand(folders, flags);
    });
}

function addMethods(program: Command): void {
  program
    .command("methods")
    .description("list the catalogue; with a name, show its steps and citation")
    .argument("[name]")
    .option("--json", JSON_HELP)
    .addHelpText("after", example("methods mcct"))
    .action((name: string | undefined, flags) => {
      if (name === undefined) print(methods(), describeCatalogue, flags);
      else print(describeMethod(findMethod(name)), describeOneMethod, flags);
    });
}

function addDevices(program: Command): void {
  program
    .command("devices")
    .description("show what can run here, and why not")
    .option("--json", JSON_HELP)
    .addHelpText("after", example("devices --json"))
    .action(async (flags) => print(await studio.backends.devices(), describeDevices, flags));
}
