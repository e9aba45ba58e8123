import { studio } from "../../src/platform/node/studio.ts";
import { kernelChecks } from "../support/kernel-checks.ts";
import { testRandomKernels } from "../support/random-kernels.ts";

testRandomKernels(kernelChecks(studio.backends), ["wasm f64", "wasm f32", "gpujs f32"], 20);
testRandomKernels(kernelChecks(studio.backends), ["wasm df64", "wasm dd"], 4);
