import { testKernels } from "../support/kernel-suite.ts";

testKernels(["wasm f64", "wasm f32"]);
