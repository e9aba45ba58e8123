import { Recent } from "../../../recent.ts";
import { RATE } from "../../compile/ir.ts";
import type { Kernel } from "../../compile/kernel.ts";
import type { Platform } from "../../platform.ts";
import { DeviceError } from "../engine.ts";
import { countBits } from "../gpu/fate-words.ts";
import type { Driver } from "../gpu/job.ts";
import { runPasses } from "../gpu/passes.ts";
import { type Program, WORD } from "../gpu/program.ts";
import { FIRST_LABEL } from "../totals.ts";
import { emitGpuJs, GPU_JS, HEADER, ROW_LENGTH } from "./emit.ts";
import type { GpuJs, GpuJsKernel } from "./library.ts";

const SETTINGS = {
  ...{ output: [ROW_LENGTH, 1], dynamicOutput: true, dynamicArguments: true },
  ...{ precision: "single", tactic: "precision", fixIntegerDivisionAccuracy: false, loopMaxIterations: 65536 },
};

/** Asked for a GPU, gpu.js quietly takes whatever it has, so a kernel that has run is asked what it is. */
function modeOf({ kernel }: GpuJsKernel, library: GpuJs): string {
  const kinds = {
    webasm: "WebAssemblyKernel",
    cpu: "CPUKernel",
    headlessgl: "HeadlessGLKernel",
    webgl2: "WebGL2Kernel",
  } as const;
  const isOfKind = ([, name]: [string, (typeof kinds)[keyof typeof kinds]]): boolean =>
    !!library[name] && kernel instanceof library[name];
  return Object.entries(kinds).find(isOfKind)?.[0] ?? "webgl";
}

export const gpuJsDriver = (platform: Platform): Driver => ({
  backend: "gpujs",
  concurrency: 1,
  target: GPU_JS,
  emit: emitGpuJs,
  async open() {
    const library = await platform.loadGpuJs();
    const gpu = new library.GPU({ mode: "gpu" });
    const probe = gpu.createKernel("function (data) { return data[0]; }", SETTINGS);
    probe(Float32Array.of(1));
    const mode = modeOf(probe, library);
    const isSoftware = mode === "webasm" || mode === "cpu";
    const programs = new Recent<Program>(16, (program) => program.destroy());
    const create = (code: string, kernel: Kernel): Program => {
      const run = gpu.createKernel(code, SETTINGS);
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
          if ((job.roots.length - FIRST_LABEL) * 2 ** countBits(Math.min(job.round, job.maxIter)) > 2 ** 24)
            throw new RangeError("there are too many roots for gpu.js");
          return runPasses(program, job);
        };
      },
    };
  },
});

function programOf(run: GpuJsKernel, kernel: Kernel, checkMode: () => void): Program {
  return {
    destroy: () => void run.destroy(),
    draw(settings, uniforms, data) {
      const { count, word_bits, begin, end, count_bits } = settings;
      const labelUnit = 2 ** countBits(end - begin);
      const header = {
        ...settings,
        labelUnit,
        words: 2 ** word_bits,
        largest: 3.4e38,
        endless: Infinity,
        missing: Number.NaN,
      };
      let uniform = 0;
      const fixed = kernel.fixed.map((value) =>
        value.kind === "constant" && value.rate === RATE.constant ? value.value : uniforms[uniform++],
      );

      // gpu.js builds a kernel anew for each size, so sizes come in few steps.
      const rounded = (length: number): number => 2 ** Math.ceil(Math.log2(length));
      const padded = new Float32Array(rounded(Math.max(data.length, 4096)));
      padded.set(data);
      run.setOutput([ROW_LENGTH, rounded(Math.ceil((count << word_bits) / ROW_LENGTH))]);
      const rows = run(padded, Float32Array.from([...HEADER.map((name) => Number(header[name])), ...fixed]));
      checkMode();
      const results = new Float32Array(rows.length * ROW_LENGTH);
      for (const [k, row] of rows.entries()) results.set(row, k * ROW_LENGTH);

      const words = new Uint32Array(results.buffer, 0, count << word_bits);
      for (let k = 0; settings.first_word === WORD.fate && k < count; k++) {
        const fate = Math.abs(results[k]);
        words[k] =
          fate &&
          (begin + (fate % labelUnit)) | (Math.floor(fate / labelUnit) << count_bits) | (Number(results[k] < 0) << 31);
      }
      return words;
    },
  };
}
