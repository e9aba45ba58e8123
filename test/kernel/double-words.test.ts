import { studio } from "../../src/platform/node/studio.ts";
import { kernelChecks } from "../support/kernel-checks.ts";
import { OTHER_SCENES, testKernels } from "../support/kernel-suite.ts";

testKernels(kernelChecks(studio.backends), ["wasm df64", "wasm dd"], {
  scenes: OTHER_SCENES,
  isSlow: (_, k) => k % 4 > 0,
});
