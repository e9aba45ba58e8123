// Whatever is typed or read, the answer is a result or an input error with a true place.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { readNodes } from "../../src/cli/nodes-file.ts";
import { sceneOfOptions } from "../../src/cli/scene-options.ts";
import { sweepOf } from "../../src/cli/sweep-option.ts";
import { SolverError, solveEquation } from "../../src/fde-node.ts";
import { readNpz } from "../../src/figure/formats/arrays/read-npz.ts";
import { collect } from "../../src/figure/formats/bytes.ts";
import { DATA_ENCODERS } from "../../src/figure/formats/data.ts";
import { parseMarkup } from "../../src/figure/page/markup.ts";
import { draw, InputError, methods, readScene, render, solve } from "../../src/node.ts";
import { checkScene } from "../../src/scene/check.ts";
import { resolveIteration } from "../../src/scene/resolve-iteration.ts";
import { expandSweep } from "../../src/scene/sweep.ts";
import { workspace } from "../support/cli.ts";
import { mutated, runs } from "../support/random.ts";

async function survives(inputs, count, read) {
  let accepted = 0;
  let refused = 0;
  const property = fc.asyncProperty(inputs, async (input) => {
    try {
      await read(input);
      accepted++;
    } catch (error) {
      if (!(error instanceof InputError || error instanceof SolverError)) throw error;
      refused++;
      const { start = 0, end = 0, source = { text: "" } } = error.place ?? {};
      expect(start >= 0 && start <= source.text.length && Number.isInteger(end), error.message).toBe(true);
      if (!/undefined|NaN|object/.test(JSON.stringify(input)))
        expect(error.reason ?? error.message).not.toMatch(/undefined|\[object/);
    }
  });
  await fc.assert(property, runs(count));
  // A reader that refuses everything, or nothing, has not been tested.
  expect(accepted).toBeGreaterThan(0);
  expect(refused).toBeGreaterThan(0);
}

const SIGNS = [
  ..."+-*/^()[]{}|,;:='\"\\_.$@√²⁻ⁿ₁ᵢ½−α𝑧 \n019eizxyn",
  "..",
  "**",
  "->",
  "1e",
  "\\frac",
  "\\sqrt",
  "\\bar",
  "sin",
  "constructor",
];

test("formulas", () => {
  const samples = [
    "z^3 - 1",
    "f(w) = \\frac{w^2}{\\sqrt[3]{2}} - sin^2 w",
    "@(t) 2t.^3 - ml(1, 2, t)",
    "|c| √z - e^{2iπ}",
  ];
  return survives(mutated(samples, SIGNS), 2000, (f) =>
    resolveIteration({ f, params: f.includes("c") ? { c: 1 } : {} }),
  );
});

test("systems", () => {
  const samples = [
    "x_i^2 x_{i+1} - 1, x_{n+1} = x_1",
    "x(i) - h sum(cos(t_j x(j)), j = 1..n, j != i), h = 1/n, t_i = i h",
    "\\sum_{k=1}^{min(i, 2)} x_k - \\prod_{j=1}^n x[j] = 0, 1 <= i <= n",
  ];
  return survives(mutated(samples, [...SIGNS, "sum", "!=", "<="]), 2000, (f) =>
    resolveIteration({ f, params: { n: 3 } }),
  );
});

test("schemes", () => {
  const samples = [
    ...methods().flatMap(({ steps, params }) => (Object.keys(params).length ? [] : steps)),
    "H(s, t) = s t\nnext = H(x, [x, prev; F]) - f[x, x, 2x]",
  ];
  const inputs = fc.tuple(
    fc.constantFrom("z^2 - 2", ["x^2 - y", "y - 2"]),
    mutated(samples, [...SIGNS, "f", "I", "next", "Df"]),
  );
  return survives(inputs, 1000, ([f, steps]) => solve({ f, steps, start: 1, iterations: 1 }));
});

const examples = readdirSync("examples", { recursive: true })
  .filter((path) => path.endsWith(".yaml"))
  .map((path) => readFileSync(`examples/${path}`, "utf8"));

test("differential equations", () => {
  const HEAT = {
    domain: { x: [0, 1] },
    initial: "sin(pi x)",
    boundary: "u + u_n = t",
    equation: "D[0.6](u) = (1 + x) u_xx - u^2",
  };
  const scenes = [
    HEAT,
    { equation: "y'' + D[1/2](y) + y(t - 1) = I[0.5](t^2)", initial: "y(0) = 1, y'(0) = 0", past: "1 + t" },
    { equation: "D^{1.5} y = t - y", boundary: "y(0) = 0, y(1) = 1", exact: "t^2" },
  ];
  const inputs = fc.oneof(
    ...scenes.flatMap((scene) =>
      Object.keys(scene)
        .filter((key) => key !== "domain")
        .map((key) =>
          mutated([scene[key]], [...SIGNS, "D", "t", "u", "_t", "CF", "T"]).map((text) => ({ ...scene, [key]: text })),
        ),
    ),
    mutated(["x^2 < 0.8 and 0 < x <= 1"], [...SIGNS, "<", "or"]).map((where) => ({
      ...HEAT,
      domain: { x: [0, 1], where },
    })),
  );
  return survives(inputs, 500, (scene) => solveEquation({ ...scene, t: [0, 1], n: 8, estimate: false }));
});

test("scene files", () =>
  survives(
    mutated(examples, [..."\n\t :-[]{},&*!#“”'\"|>?", "&a ", "*a", "!!set ", "<<: ", "__proto__: ", "---"]),
    500,
    (text) => readScene(Buffer.from(text)),
  ));

test("keys with values of any type", () => {
  const scenes = examples.map((text) => parse(text));
  const keysOf = (records) =>
    [...new Set(records.flatMap((record) => Object.keys(record ?? {})))].filter(
      (key) => !["size", "dpi", "maxIter"].includes(key),
    );
  const leaf = fc.constantFrom(
    null,
    true,
    0,
    -1,
    0.5,
    3,
    1e300,
    "",
    "x",
    "auto",
    "1e-5",
    "red",
    "roots",
    "1/0",
    "{x}",
    "alpha",
  );
  const value = fc.oneof(
    leaf,
    fc.array(fc.oneof(leaf, fc.tuple(leaf, leaf)), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom("x", "at", "start", "alpha"), leaf),
  );
  const some = (keys) => fc.dictionary(fc.constantFrom(...keys), value, { maxKeys: 1 });
  const inputs = fc.tuple(
    some(keysOf(scenes)),
    some(keysOf(scenes.map(({ figure }) => figure))),
    fc.constantFrom("basins", "parameter", "residuals"),
  );
  return survives(inputs, 150, ([keys, figure, kind]) =>
    draw(
      { kind, f: "z^2 - 1", method: "king", start: 2, size: 3, maxIter: 5, ...keys, figure: { dpi: 20, ...figure } },
      { format: "svg" },
    ),
  );
});

test("options", () => {
  const names = fc.constantFrom(
    "params",
    "x",
    "size",
    "roots",
    "start",
    "initial",
    "domain",
    "settings",
    "markers",
    "orbits",
    "lyapunov",
    "palette",
    "sweep",
  );
  const texts = mutated(["a=1,b=2+i", "-1,1;[2,3]", "800x600", "where=x<y", "alpha=0:0.1:1", "roots,1+i"], SIGNS);
  return survives(fc.tuple(names, texts), 1000, async ([name, text]) =>
    name === "sweep" ? expandSweep(sweepOf([text])) : checkScene(await sceneOfOptions({ [name]: [text] })),
  );
});

test("labels", () =>
  survives(mutated(["King, $\\beta_{1}^2 = -4.5$", "x_1 z^{-1} \\$ $\\mathrm{Re}\\,z'$"], SIGNS), 1000, (text) =>
    parseMarkup({ path: [], text }),
  ));

test("lists of nodes", () => {
  const path = workspace().path("nodes.csv");
  return survives(mutated(["x,y,nx,ny\n0,0,-1,0\n0.5,0.5\n", 'Title\n"x";"nx"\n0,5;1e0\n'], SIGNS), 300, (text) => {
    writeFileSync(path, text);
    expect(readNodes(path).flat().every(Number.isFinite)).toBe(true);
  });
});

const damaged = (bytes) => mutated([Buffer.from(bytes).toString("latin1")], ["\0", "\xff", "\x7f\xff\xff\xff"]);

test("a damaged PNG gives its own scene or none", async () => {
  const png = await draw({ f: "z^2 - 1", size: 2 });
  const scene = await readScene(png);
  await survives(damaged(png), 300, async (text) =>
    expect(await readScene(Buffer.from(text, "latin1"))).toEqual(scene),
  );
});

test("a damaged .npz file gives its own plane or none", async () => {
  const plane = await render({ f: "z^2 - 1", size: 6 });
  await survives(damaged(await collect(DATA_ENCODERS.npz(plane))), 300, (text) => {
    const { label, iterations, x, scene } = readNpz("a.npz", new Uint8Array(Buffer.from(text, "latin1")));
    expect([label, iterations, x, scene]).toEqual([plane.label, plane.iterations, plane.x, plane.scene]);
  });
});
