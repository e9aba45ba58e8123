import { describe } from "vitest";
import { testFlows } from "../../support/flows.ts";
import { SLOW } from "../../support/slow.ts";

describe("on WebGPU", SLOW, () => testFlows({ backend: "webgpu", precision: "f32" }));
