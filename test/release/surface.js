// What a program or a script can see of the package, as plain lists of names.
import { readFileSync } from "node:fs";
import { commandIn } from "../support/in-process.ts";

const PLANE = { f: "z^2 - 1", size: 24, backend: "wasm" };
const FAMILY = { ...PLANE, method: "king", maxIter: 40 };
const FLOW = { kind: "flow", equation: ["D[0.9](x) = y", "D[0.9](y) = x - x^3 - y/4"], size: 8, n: 20, t: [0, 4] };
const ORDINARY = { equation: "D[0.5](y) = -y", initial: 1, t: [0, 1], n: [8, 16], exact: "ml(0.5, -t^0.5)" };
const PARTIAL = {
  equation: "D[0.5](u) = u_xx",
  domain: { x: [0, 1] },
  initial: "sin(pi x)",
  boundary: "u = 0",
  t: [0, 1],
  n: 12,
};

/** Each command with its options, such as `render -o`, and `render --output <value>` for one that takes a value. */
export async function commandOptions(commands) {
  const options = [];
  for (const command of commands) {
    const { stdout } = await commandIn(".", [command, "--help"]);
    for (const [, short, long, bracket] of stdout.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)(?: ([<[]))?/gm)) {
      const value = { "<": " <value>", "[": " [value]" }[bracket] ?? "";
      if (short) options.push(`${command} ${short}${value}`);
      options.push(`${command} ${long}${value}`);
    }
  }
  return options;
}

export async function exportsOf(entry) {
  return Object.keys(await import(`../../dist/${entry}.js`));
}

/** The path and the type of every field, such as `report.attractors[].share: number`. */
function fieldsOf(value, path) {
  if (value === undefined || value === null) return [];
  if (ArrayBuffer.isView(value)) return [`${path}: ${value.constructor.name}`];
  if (Array.isArray(value)) return value.flatMap((entry) => fieldsOf(entry, `${path}[]`));
  if (typeof value !== "object") return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([name, entry]) => fieldsOf(entry, `${path}.${name}`));
}

/** The fields of what each function of the library returns, on scenes that bring out the optional ones too. */
export async function resultFields() {
  const library = await import("../../dist/node.js");
  const { solveEquation } = await import("../../dist/fde-node.js");
  const patches = [];
  const { field, ...partial } = await solveEquation(PARTIAL);
  const results = {
    basins: await library.render({ ...PLANE, f: "z^3 - 1" }),
    deep: await library.render({ ...PLANE, center: [0, 0.3], width: "1e-20", size: 4, digits: 40, backend: "auto" }),
    parameter: await library.render({ ...FAMILY, kind: "parameter" }),
    bifurcation: await library.render({ ...FAMILY, kind: "bifurcation", lyapunov: true }),
    attractor: await library.render({ ...FAMILY, kind: "attractor", start: 2, seeds: 4 }),
    // A precision that multipliers do not use gives a warning, so the list's entries have a type.
    stability: await library.render({ ...FAMILY, kind: "stability", precision: "f32" }),
    stabilityLine: await library.render({ ...FAMILY, kind: "stability-line" }),
    flow: await library.render(FLOW),
    solve: await library.solve({ f: "cos(x) - x", method: "king", start: 1, history: true }),
    order: await library.measureOrder({ method: "newton" }),
    analyze: await library.analyze({ f: "z^2 - 1", method: "king", params: { beta: -4.5 } }),
    inspect: await library.inspect({ ...FAMILY, kind: "parameter-line" }),
    orbit: await library.orbit(PLANE, [2, 1]),
    shown: await library.createViewer().show(PLANE, { onPatch: (patch) => patches.push(patch) }),
    patch: patches.at(-1),
    methods: library.methods(),
    devices: (await library.devices()).filter(({ backend }) => backend === "wasm" || backend === "webgl"),
    ordinary: await solveEquation(ORDINARY),
    partial: { ...partial, field: { ...field, domain: undefined } },
  };
  return [...new Set(Object.entries(results).flatMap(([name, result]) => fieldsOf(result, name)))];
}

/** Each method with its parameters' defaults, such as `king beta=1`. */
export async function methodNames() {
  const { methods } = await import("../../dist/node.js");
  return methods().flatMap(({ name, params }) => [
    name,
    ...Object.entries(params).map(([parameter, value]) => `${name} ${parameter}=${value}`),
  ]);
}

/** Each key of a scene, and each word that a key accepts, such as `figure.width` and `kind=basins`. */
export function sceneKeys() {
  const names = new Set();
  const visit = (schema, path) => {
    for (const word of schema.enum ?? [schema.const]) if (typeof word === "string") names.add(`${path}=${word}`);
    for (const inner of [schema.anyOf, schema.oneOf, schema.items].flat()) if (inner) visit(inner, path);
    for (const [key, inner] of Object.entries(schema.properties ?? {})) {
      const innerPath = path ? `${path}.${key}` : key;
      names.add(innerPath);
      visit(inner, innerPath);
    }
  };
  visit(JSON.parse(readFileSync("dist/scene.schema.json", "utf8")), "");
  return [...names];
}
