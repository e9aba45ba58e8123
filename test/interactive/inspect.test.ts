import { expect, test } from "vitest";
import { chooseTicks, createViewer, Decimal, inspect } from "../../src/interactive-node.ts";

const textOf = (letters) => letters.map(({ character }) => character).join("");
const errorOf = (scene) => inspect(scene).then(() => expect.unreachable("the scene has no mistake"), Object);

test.each([
  [{ f: "z^2 - 1" }, ["Re z", "Im z"]],
  [{ f: ["x^2 - 1", "y^2 - 1"] }, ["x1", "x2"]],
  [{ f: "z^2 - 1", kind: "parameter", method: "king" }, ["Re β", "Im β"]],
  [{ f: "x^2 - 1", kind: "convergence", method: "damped-newton" }, ["x0", "α"]],
])("the axes of %j have names", async (scene, names) => {
  expect((await inspect(scene)).axisNames.map(textOf)).toEqual(names);
});

test("ticks far beyond float64 count from an offset", () => {
  const middle = Decimal.from("-0.75000000000000000000000003");
  const { ticks, offset, exponent } = chooseTicks([middle.minus(2e-40), middle.plus(2e-40)], 2);
  expect([offset, exponent]).toEqual(["+ 0.75000000000000000000000003", 40]);
  expect(ticks.map(({ text }) => text)).toEqual(["−2", "0", "2"]);
});

test.each([
  [{ f: "z^3 - az" }, ["a"]],
  [{ f: "z^3 - zb" }, ["b"]],
  [{ f: "z^3 - lambdaz" }, ["lambda"]],
  [{ f: "z^3 - abz" }, ["a", "b"]],
  [{ f: "z^3 - kc", params: { c: 1 } }, ["k"]],
  [{ f: ["x - axy", "y"] }, ["a"]],
  [{ kind: "flow", equation: ["D[0.9](x) = y", "D[0.9](y) = -kx"] }, ["k"]],
  [{ f: "z^3 - size" }, undefined],
  [{ f: "z^3 - zeta" }, undefined],
  [{ f: "z^3 - ab" }, undefined],
])("the unknown name in %j has the new factors %j", async (scene, factors) => {
  const { code, details } = await errorOf(scene);
  expect([code, details.factors]).toEqual(["unknown-name", factors]);
});

test.each([{}, { vary: "beta" }])("a parameter plane of Newton's method with %j has its own code", async (keys) => {
  expect((await errorOf({ f: "z^2 - 1", kind: "parameter", ...keys })).code).toBe("no-parameter");
});

test("failures are all black, unless the figure asks for a colour and an entry for each", async () => {
  // Newton's method for z^2 + 1 never leaves the real line. From 0 it divides by zero, and from 0.01 it goes to -50.
  const scene = { f: "z^2 + 1", x: [0, 0.6], y: [0, 1], size: [61, 2], maxIter: 3, escapeRadius: 20, backend: "wasm" };
  async function failuresWith(figure) {
    const { legend } = await createViewer().show({ ...scene, figure }, { onPatch() {} });
    return legend.filter(({ name }) => !name.endsWith("i"));
  }
  expect(await failuresWith({})).toMatchObject([{ name: "no root", color: [0, 0, 0] }]);
  const entries = await failuresWith({ failures: true });
  const { limit, escaped, singular, stalled } = (await inspect({ ...scene, figure: { failures: true } })).outcomeColors;
  expect(entries).toMatchObject([
    { name: "at the limit", color: limit },
    { name: "escaped", color: escaped },
    { name: "singular step", color: singular, share: 1 / 122 },
  ]);
  expect(new Set([limit, escaped, singular, stalled].map(String)).size).toBe(4);
});
