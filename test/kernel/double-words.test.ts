import { studio } from "../../src/platform/node/studio.ts";
import { kernelChecks } from "../support/kernel-checks.ts";
import { OTHER_SCENES, testKernels } from "../support/kernel-suite.ts";
import { allButOneIn } from "../support/slow.ts";

testKernels(kernelChecks(studio.backends), ["wasm df64", "wasm dd"], {
  scenes: OTHER_SCENES,
  isSlow: allButOneIn(12),
  isSlowMap: allButOneIn(8),
});
