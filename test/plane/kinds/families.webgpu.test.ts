import { testParameterPlanes } from "../../support/family-planes.ts";
import { all } from "../../support/slow.ts";

testParameterPlanes({ backend: "webgpu", precision: "f32" }, (_, k) => k > 1);
testParameterPlanes({ backend: "webgpu", precision: "df64" }, all);
