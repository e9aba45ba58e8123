// Native kernels find exactly the points of WebAssembly, so that a plane may move from one to the other.
import { expect } from "vitest";
import { render } from "../../../src/node.ts";
import { PARAMETER_PLANES, STABILITY_PLANES } from "../../support/family-planes.ts";
import { allButFirst, testEach } from "../../support/slow.ts";

async function expectSameAsWasm(scene) {
  const native = await render({ ...scene, size: [301, 101], backend: "native" });
  const wasm = await render({ ...scene, size: [301, 101], backend: "wasm" });
  expect([native.report.backend, wasm.report.backend]).toEqual(["native", "wasm"]);
  const differences = (ours, theirs) => ours.filter((value, k) => value !== theirs[k]).length;
  expect(differences(native.label, wasm.label)).toBe(0);
  expect(differences(native.iterations, wasm.iterations)).toBe(0);
  if (wasm.table) expect(differences(native.table.modulus, wasm.table.modulus)).toBe(0);
}

const inBothWords = PARAMETER_PLANES.flatMap((scene) => ["f64", "f32"].map((precision) => ({ ...scene, precision })));

testEach(inBothWords, (_, k) => k > 2)("%j is as in WebAssembly", expectSameAsWasm);
testEach(STABILITY_PLANES, allButFirst)("%j is as in WebAssembly", expectSameAsWasm);
