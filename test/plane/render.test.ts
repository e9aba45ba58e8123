import { describe, expect, test } from "vitest";
import { shareEqual } from "../../src/kernel/tiles/sample.ts";
import { InputError, render } from "../../src/node.ts";

/** The label and the count of a single start. */
async function fate(scene, [x, y]) {
  const fates = [];
  for (const backend of ["reference", "wasm"]) {
    const { label, iterations } = await render({ ...scene, center: [x, y], width: 1, size: 1, backend });
    fates.push([label[0], iterations[0]]);
  }
  expect(fates[1]).toEqual(fates[0]);
  return fates[0];
}

test("Newton on z^2 - 1 follows Cayley's closed form, row by row", async () => {
  const { label, iterations, x, y } = await render({ f: "z^2 - 1", x: [-3, 2], y: [0.5, 4], size: [37, 23] });
  expect([x.length, x[0], x[36], y.length, y[0], y[22]]).toEqual([37, -3, 2, 23, 0.5, 4]);
  y.forEach((v, i) => {
    x.forEach((u, j) => {
      // w = (z - 1) / (z + 1) is squared by each step, and |z - 1| = 2 |w| to first order.
      const w = Math.hypot(Math.abs(u) - 1, v) / Math.hypot(Math.abs(u) + 1, v);
      const exact = Math.log2(Math.log(5e-4) / Math.log(w));
      expect(label[i * 37 + j]).toBe(u > 0 ? 0 : 1);
      if (Math.abs(exact - Math.round(exact)) > 1e-3) expect(iterations[i * 37 + j]).toBe(Math.ceil(exact));
    });
  });
});

describe("a start that reaches no root is never given one", () => {
  test.each([
    ["a cycle", { f: "z^3 - 2z + 2" }, [0, 0], [-1, 50]],
    ["an overflow", { map: "z^2" }, [2, 0], [-2, 10]],
    ["the escape radius", { map: "z^2", escapeRadius: 100 }, [2, 0], [-2, 3]],
    ["a zero derivative", { f: "z^3 - 1" }, [0, 0], [-3, 1]],
    ["a logarithm of a negative number", { f: ["log(x1)", "x2"] }, [-1, 1], [-3, 1]],
    ["a short step far from the root", { f: "z", steps: "next = x", stop: "step" }, [1, 0], [-4, 1]],
    ["a root that is not listed", { f: "z^2 - 1", roots: [[1, 0]], stop: "step" }, [-1, 0], [-4, 1]],
  ])("%s", async (_, scene, start, expected) => expect(await fate(scene, start)).toEqual(expected));
});

test("a start on a root counts one iteration, even where the scheme divides 0 by 0", async () => {
  expect(await fate({ f: "z^2 - 1" }, [1, 0])).toEqual([0, 1]);
  expect(await fate({ f: "z^2 - 1", method: "king" }, [1, 0])).toEqual([0, 1]);
});

describe("the view", () => {
  const viewOf = async (scene) => (await render({ f: "z^3 - 1", size: 4, ...scene })).report.view;
  test.each([
    [{}, [-2, 2], [-2, 2]],
    [{ size: [8, 4] }, [-4, 4], [-2, 2]],
    [{ x: ["-pi", "pi"] }, [-Math.PI, Math.PI], [-Math.PI, Math.PI]],
    [{ center: [1, "0.5"], width: 4, size: [8, 4] }, [-1, 3], [-0.5, 1.5]],
    [{ f: "(z - 99)(z - 101)" }, [98, 102], [-2, 2]],
  ])("of %j", async (scene, x, y) => expect(await viewOf(scene)).toEqual({ x, y }));

  test("has its samples at the centres of the pixels on request", async () => {
    expect([...(await render({ f: "z", x: [0, 4], size: 4, grid: "centers" })).x]).toEqual([0.5, 1.5, 2.5, 3.5]);
  });
});

describe("precision", () => {
  const zoom = { f: "z^3 - 1", center: [-(2 ** (-1 / 3)), 0], width: 1e-9, size: 700, maxIter: 150 };

  test("auto takes float32 where it is right, and float64 where it is not", async () => {
    expect((await render({ f: "z^3 - 1", size: 1500 })).report).toMatchObject({ backend: "wasm", precision: "f32" });
    expect((await render(zoom)).report).toMatchObject({ precision: "f64", warnings: [] });
  });

  test("agreement measures a wrong picture", async () => {
    const [single, double] = await Promise.all(["f32", "f64"].map((precision) => render({ ...zoom, precision })));
    expect(single.report.agreement).toBeLessThan(0.6);
    expect(single.report.agreement).toBeCloseTo(shareEqual(single.label, double.label), 1);
    expect(single.report.warnings).toEqual([expect.stringContaining("in blocks")]);
  });

  test("orbits that overflow float32 are done again in float64", async () => {
    const scene = { f: "z^9 - 1", method: "ostrowski", x: [-0.4, 0.4], size: 60, maxIter: 200 };
    const { report } = await render({ ...scene, precision: "f32" });
    expect(report.rechecked).toBeGreaterThan(0.01);
    expect(report.converged).toBeCloseTo((await render({ ...scene, precision: "f64" })).report.converged, 2);
  });
});

test.each([
  [{ f: ["log(x1^2 + 1) - x2", "x1 + 2^x2 - 3"], method: "traub", x: [-2, 2] }, "chaotic"],
  [
    { f: ["exp(x1+x2) + x1 cos(x2)", "x1+x2-1"], method: "mcct", x: [-10, 10], precision: "f32" },
    "use the precision f64",
  ],
  [{ f: "(z - 1)(z - 1.0001)" }, "closer than twice tol"],
  [{ f: "z^2 - 2", roots: [[1.4, 0]] }, "not within tol of a root"],
  [{ f: "sin(40z)", method: "fnm", x: [-9, 9] }, "has not settled"],
  [{ f: "z^3 - 1", params: { alpha: 1 } }, "has no effect"],
  [{ f: "z^3 - alpha", method: "actv" }, "both the formula and the method"],
  [{ f: "(z-1)^2 (z+1)", stop: "residual" }, "raise rootRadius"],
  [{ f: "exp(z)" }, "no pixel reaches a root"],
])("%j warns", async (scene, warning) => {
  expect((await render({ size: 40, ...scene })).report.warnings).toContainEqual(expect.stringContaining(warning));
});

test("progress rises to 1", async () => {
  const seen = [];
  await render({ f: "sin(z)", size: 600, x: [-30, 30], y: [-1, 1] }, { onProgress: (done) => seen.push(done) });
  expect(seen.length).toBeGreaterThan(2);
  expect(seen).toEqual(seen.toSorted((a, b) => a - b));
  expect(seen.at(-1)).toBe(1);
});

test.each(["wasm", "reference"])("a render on %s can be cancelled, and the next one is whole", async (backend) => {
  const control = new AbortController();
  let done = 0;
  const onProgress = (share) => {
    done = share;
    control.abort(new Error("enough"));
  };
  await expect(
    render({ f: "z^3 - 1", method: "mcct", size: 4000, backend }, { signal: control.signal, onProgress }),
  ).rejects.toThrow("enough");
  expect(done).toBeLessThan(0.5);
  expect((await render({ f: "z - 1", size: 20, backend })).report.converged).toBe(1);
});

test("renders at the same time keep apart", async () => {
  const scenes = [3, 4, 5].map((n) => ({ f: "z^n - 1", params: { n }, method: "halley", size: 700 }));
  const together = await Promise.all(scenes.map((scene) => render(scene)));
  for (const [k, scene] of scenes.entries()) expect(shareEqual((await render(scene)).label, together[k].label)).toBe(1);
});

test.each([
  [{ size: 0 }, "size"],
  [{ size: 60000 }, "size"],
  [{ size: 2.5 }, "size"],
  [{ x: [2, -2] }, "x"],
  [{ x: [0, 1], width: 1 }, "width"],
  [{ center: [1, 0], width: "1e-6000" }, "width"],
  [{ tol: Number.NaN }, "tol"],
  [{ maxiter: 5 }, "maxiter"],
  [{ version: 2 }, "version"],
  [{ f: ["x1", "x2", "x3"] }, "f"],
  [{ backend: "webgpu", precision: "f64" }, "precision"],
])("%j is refused", async (scene, key) => {
  const error = await render({ f: "z", ...scene }).catch((reason) => reason);
  expect(error).toBeInstanceOf(InputError);
  expect(error.path[0]).toBe(key);
});
