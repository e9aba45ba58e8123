import { Recent } from "../../../recent.ts";
import { RATE } from "../../compile/ir.ts";
import type { Kernel } from "../../compile/kernel.ts";
import type { Platform } from "../../platform.ts";
import { DeviceError, nextPowerOfTwo } from "../engine.ts";
import { countBits } from "../gpu/fate-words.ts";
import type { Driver, Job } from "../gpu/job.ts";
import { runPasses } from "../gpu/passes.ts";
import { type Program, type Settings, WORD } from "../gpu/program.ts";
import { FIRST_LABEL } from "../totals.ts";
import { emitGpuJs, GPU_JS, HEADER, ROW_LENGTH } from "./emit.ts";
import type { GpuJs, GpuJsKernel } from "./library.ts";

const KERNEL_OPTIONS = {
  output: [ROW_LENGTH, 1],
  dynamicOutput: true,
  dynamicArguments: true,
  precision: "single",
  tactic: "precision",
  fixIntegerDivisionAccuracy: false,
  loopMaxIterations: 65536,
};

/** gpu.js builds a kernel anew for each size, so sizes are powers of two, and the data has at least this one. */
const LEAST_DATA_LENGTH = 4096;

/** The modes of gpu.js, each with the class of its kernels. */
const MODES = [
  ["webasm", "WebAssemblyKernel"],
  ["cpu", "CPUKernel"],
  ["headlessgl", "HeadlessGLKernel"],
  ["webgl2", "WebGL2Kernel"],
] as const;

/** Asked for a GPU, gpu.js quietly takes whatever it has, so a kernel that has run is asked what it is. */
function modeOf({ kernel }: GpuJsKernel, library: GpuJs): string {
  for (const [mode, className] of MODES) {
    if (library[className] && kernel instanceof library[className]) return mode;
  }
  return "webgl";
}

export const gpuJsDriver = (platform: Platform): Driver => ({
  backend: "gpujs",
  concurrency: 1,
  target: GPU_JS,
  emit: emitGpuJs,
  async open() {
    const library = await platform.loadGpuJs();
    const gpu = new library.GPU({ mode: "gpu" });
    const probe = gpu.createKernel("function (data) { return data[0]; }", KERNEL_OPTIONS);
    probe(Float32Array.of(1));
    const mode = modeOf(probe, library);
    const isSoftware = mode === "webasm" || mode === "cpu";
    const programs = new Recent<Program>(16, (program) => program.destroy());
    const create = (code: string, kernel: Kernel): Program => {
      const run = gpu.createKernel(code, KERNEL_OPTIONS);
      return programOf(run, kernel, () => {
        if (modeOf(run, library) !== mode)
          throw new DeviceError(`gpu.js fell back to the mode ${modeOf(run, library)}`);
      });
    };
    return {
      name: `gpu.js in the mode ${mode}${isSoftware ? " (software)" : ""}`,
      isSoftware,
      isLost: () => false,
      async compile(code, kernel) {
        const program = programs.get(code, () => create(code, kernel));
        return async (job) => {
          checkFatesFit(job);
          return runPasses(program, job);
        };
      },
    };
  },
});

/** A fate comes back as a float32, which holds whole numbers up to 2^24. */
function checkFatesFit({ roots, round, maxIter }: Job): void {
  const labels = roots.length - FIRST_LABEL;
  if (labels * labelUnitFor(Math.min(round, maxIter)) > 2 ** 24)
    throw new RangeError("there are too many roots for gpu.js");
}

/** In a fate the label is multiplied by this, which leaves room below it for the iterations of one round. */
const labelUnitFor = (iterations: number): number => 2 ** countBits(iterations);

function programOf(run: GpuJsKernel, kernel: Kernel, checkMode: () => void): Program {
  return {
    destroy: () => void run.destroy(),
    draw({ settings, uniforms, data }) {
      const fragments = settings.count << settings.word_bits;
      const padded = new Float32Array(nextPowerOfTwo(Math.max(data.length, LEAST_DATA_LENGTH)));
      padded.set(data);
      run.setOutput([ROW_LENGTH, nextPowerOfTwo(Math.ceil(fragments / ROW_LENGTH))]);
      const rows = run(padded, valuesFor(kernel, settings, uniforms));
      checkMode();

      const results = new Float32Array(rows.length * ROW_LENGTH);
      for (const [k, row] of rows.entries()) results.set(row, k * ROW_LENGTH);
      const words = new Uint32Array(results.buffer, 0, fragments);
      if (settings.first_word === WORD.fate) {
        const labelUnit = labelUnitFor(settings.end - settings.begin);
        for (let k = 0; k < settings.count; k++) words[k] = fateWord(results[k], labelUnit, settings);
      }
      return words;
    },
  };
}

/** The kernel's second argument: the `HEADER`, and then the constants and uniforms in the order of `Kernel.fixed`. */
function valuesFor(kernel: Kernel, settings: Settings, uniforms: Float32Array): Float32Array {
  const header = {
    ...settings,
    labelUnit: labelUnitFor(settings.end - settings.begin),
    words: 2 ** settings.word_bits,
    largest: 3.4e38,
    endless: Infinity,
    missing: Number.NaN,
  };
  const values = HEADER.map((name) => Number(header[name]));
  let nextUniform = 0;
  for (const value of kernel.fixed) {
    if (value.kind === "constant" && value.rate === RATE.constant) values.push(value.value);
    else values.push(uniforms[nextUniform++]);
  }
  return Float32Array.from(values);
}

/** Turns the float that `emitGpuJs` describes into the word that a shader would have given. */
function fateWord(result: number, labelUnit: number, { begin, count_bits }: Settings): number {
  const fate = Math.abs(result);
  if (!fate) return 0;
  const iterations = begin + (fate % labelUnit);
  const label = Math.floor(fate / labelUnit);
  return iterations | (label << count_bits) | (Number(result < 0) << 31);
}
