import { studio } from "../../src/platform/node/studio.ts";
import { kernelChecks } from "../support/kernel-checks.ts";
import { testRandomKernels } from "../support/random-kernels.ts";
import { SLOW } from "../support/slow.ts";

const checks = kernelChecks(studio.backends);

testRandomKernels(checks, ["wasm f64", "wasm f32"], 20);
testRandomKernels(checks, ["gpujs f32"], 20, SLOW);
testRandomKernels(checks, ["wasm df64", "wasm dd"], 4, SLOW);
