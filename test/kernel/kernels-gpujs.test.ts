import { studio } from "../../src/platform/node/studio.ts";
import { kernelChecks } from "../support/kernel-checks.ts";
import { testKernels } from "../support/kernel-suite.ts";

testKernels(kernelChecks(studio.backends), ["gpujs f32"]);
