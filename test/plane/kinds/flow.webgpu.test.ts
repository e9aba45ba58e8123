import { testFlows } from "../../support/flows.ts";

testFlows({ backend: "webgpu", precision: "f32" });
