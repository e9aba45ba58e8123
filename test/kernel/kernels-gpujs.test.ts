import { studio } from "../../src/platform/node/studio.ts";
import { kernelChecks } from "../support/kernel-checks.ts";
import { testKernels } from "../support/kernel-suite.ts";
import { allButOneIn } from "../support/slow.ts";

testKernels(kernelChecks(studio.backends), ["gpujs f32"], { isSlow: allButOneIn(16), isSlowMap: allButOneIn(10) });
