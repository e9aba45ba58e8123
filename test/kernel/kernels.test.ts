import { studio } from "../../src/platform/node/studio.ts";
import { kernelChecks } from "../support/kernel-checks.ts";
import { testKernels } from "../support/kernel-suite.ts";
import { allButOneIn } from "../support/slow.ts";

testKernels(kernelChecks(studio.backends), ["wasm f64", "wasm f32"], { isSlow: allButOneIn(3) });
