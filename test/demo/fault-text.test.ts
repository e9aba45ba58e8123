import { expect, test } from "vitest";
import { faultText, unknownNamesIn } from "../../demo/controls/fault-text.ts";
import { faultOf } from "../../demo/worker/protocol.ts";
import { inspect } from "../../src/interactive-node.ts";

const faultIn = (scene) => inspect(scene).then(() => expect.unreachable("the scene has no mistake"), faultOf);

test.each([
  [{ f: "z^3 - quux" }, "quux", 'unknown name "quux".'],
  [{ f: "z^3 - az" }, "a", '"az" reads as a product, but a has no value.'],
  [{ f: "z^3 - λ" }, "lambda", 'unknown name "lambda".'],
  [{ f: "z^3 - 1", steps: "next = x - quux" }, "quux", 'unknown name "quux"; assign it on an earlier line.'],
  [{ kind: "flow", equation: ["D[0.9](x) = y", "D[0.9](y) = -quux x"] }, "quux", 'unknown name "quux".'],
  [{ f: "z^3 - aplha", params: { alpha: 1 } }, "aplha", 'unknown name "aplha"; did you mean "alpha"?'],
])("an unknown name in %j can be made a parameter, without advice about params", async (scene, name, text) => {
  const fault = await faultIn(scene);
  expect(unknownNamesIn(fault)).toEqual([name]);
  expect(faultText(fault)).toBe(text);
});

test("a system on one line is told to take a second line, and not an option", async () => {
  expect(faultText(await faultIn({ f: "x^2 + y^2 - 1" }))).toMatch(/give a real system a second line\.$/);
});

test("another mistake offers no parameter", async () => {
  expect(unknownNamesIn(await faultIn({ f: "z^3 - (1" }))).toEqual([]);
});
