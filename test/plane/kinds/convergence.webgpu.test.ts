import { testConvergencePlanes } from "../../support/convergence.ts";

testConvergencePlanes({ backend: "webgpu", precision: "f32" }, 1);
