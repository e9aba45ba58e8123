import { testConvergencePlanes } from "../../support/convergence.ts";
import { all } from "../../support/slow.ts";

testConvergencePlanes({ backend: "webgpu", precision: "f32" }, 1, all);
