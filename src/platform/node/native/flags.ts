import { basename } from "node:path";
import type { Compiler } from "./compiler.ts";
import type { Cpu } from "./cpu.ts";

export interface Machine {
  readonly system: NodeJS.Platform;
  readonly architecture: string;
  readonly cpu: Cpu;
}

export type Flags = readonly string[];

/**
 * Each operation is rounded as written, which is what makes the results equal WebAssembly's. The first flags undo
 * what `CC` may have asked for. That a square root need not set `errno` changes no value, and spares a call to libm.
 */
const EXACT = [
  "-fno-fast-math",
  "-fno-unsafe-math-optimizations",
  "-fno-finite-math-only",
  "-fno-math-errno",
  "-ffp-contract=off",
];

/**
 * Without the C library, linking is quicker and needs no development package, and the result does not depend on one
 * node's version of it. Any `memcpy` is found in the process.
 */
const WITHOUT_LIBC = ["-fno-stack-protector", "-nostdlib", "-lgcc"];

/** These are widest first. Linux and the compilers name the features alike. */
const X86_FEATURE_SETS = [
  ["avx2", "fma", "avx512f", "avx512dq", "avx512vl", "avx512bw"],
  ["avx2", "fma"],
];

/** The flags to try, best first. They follow the source on the command line. */
export function flagChoices(compiler: Compiler, machine: Machine): Flags[] {
  const common = ["-O2", ...EXACT, "-pipe", "-w", "-shared", ...systemFlags(machine)];
  const linkings = machine.system === "linux" ? [WITHOUT_LIBC, []] : [[]];
  return instructionChoices(compiler, machine).flatMap((instructions) =>
    linkings.map((linking) => [...common, ...instructions, ...linking]),
  );
}

function systemFlags({ system, architecture }: Machine): Flags {
  // The x87 unit would keep more digits than a float has.
  const rounding = architecture === "ia32" ? ["-msse2", "-mfpmath=sse"] : [];
  if (system === "win32") return rounding;
  // Under Rosetta, the compiler's own architecture need not be that of this process.
  if (system === "darwin") return ["-fPIC", "-arch", architecture === "x64" ? "x86_64" : architecture];
  return ["-fPIC", ...rounding];
}

function instructionChoices(compiler: Compiler, { system, architecture, cpu }: Machine): Flags[] {
  const isChosenInCc = compiler.args.some((arg) => arg.startsWith("-march=") || arg.startsWith("-mcpu="));
  if (isChosenInCc) return [[]];
  if (architecture !== "x64" && architecture !== "ia32") return [["-mcpu=native"], ["-march=native"], []];

  // With "native" a compiler asks the CPU for each feature, so it finds them even in a model that it does not know.
  const present = X86_FEATURE_SETS.filter((features) => features.every((feature) => cpu.features.has(feature)));
  const vectors = [["-march=native"], ...present.map((features) => features.map((feature) => `-m${feature}`))];
  // GCC on Windows spills wide vectors with aligned moves to a stack that it has not aligned.
  const misalignsStack = system === "win32" && !basename(compiler.program).includes("clang");
  const remedy = misalignsStack ? ["-Wa,-muse-unaligned-vector-move"] : [];
  return [...vectors.map((flags) => [...flags, ...remedy]), []];
}
