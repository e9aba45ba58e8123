import { studio } from "../../src/platform/node/studio.ts";
import { kernelChecks } from "../support/kernel-checks.ts";
import { testRandomKernels } from "../support/random-kernels.ts";
import { SLOW } from "../support/slow.ts";

testRandomKernels(kernelChecks(studio.backends), ["webgpu f32"], 10, SLOW);
