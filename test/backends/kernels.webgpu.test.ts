import { testKernels } from "../support/kernel-suite.ts";

testKernels(["webgpu f32"]);
