import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import Ajv from "ajv";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { readScene } from "../../src/node.ts";
import { workspace } from "../support/cli.ts";

const TEXT = `f: z^3 - c
method: king
params:
  c: 2
center: [0.12345678901234567890123, 0]
maxIter: 30
stop: step
figure:
  title: Gauß – Bézout
  legend: true
  markers:
    - at: roots
      shape: circle
`;
const SCENE = {
  f: "z^3 - c",
  method: "king",
  params: { c: 2 },
  center: ["0.12345678901234567890123", 0],
  maxIter: 30,
  stop: "step",
  figure: { title: "Gauß – Bézout", legend: true, markers: [{ at: "roots", shape: "circle" }] },
};

const read = (contents) => readScene(Buffer.from(contents), "s.yaml");
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8 with a mark", `\ufeff${TEXT}`],
  ["UTF-16", utf16(`\ufeff${TEXT}`)],
  ["UTF-16, big-endian", utf16(`\ufeff${TEXT}`).swap16()],
  ["UTF-16 without a mark", utf16(TEXT)],
  ["Windows-1252", Buffer.from(TEXT.replace("–", "\x96"), "latin1")],
  ["a code fence", `\`\`\`yaml\n${TEXT}\`\`\`\n`],
  ["CRLF", TEXT.replaceAll("\n", "\r\n")],
  ["CR", TEXT.replaceAll("\n", "\r")],
  ["tabs", TEXT.replaceAll("  ", "\t").replaceAll(": ", ":\t")],
  ["no-break spaces", TEXT.replace(/^ +|(?<=[:,]) /gm, (spaces) => "\u00a0".repeat(spaces.length))],
  ["curly quotes", TEXT.replace("z^3 - c", "“z^3 - c”").replace("king", "‘king’")],
  ["JSON in curly quotes", JSON.stringify(SCENE).replace(/"([^"]*)"/g, "“$1”")],
  ["JSON with tabs and a schema", JSON.stringify({ $schema: "scene.schema.json", ...SCENE }, null, "\t")],
  ["capitals", TEXT.replace(/\w\w+:|^f|step|roots|circle/gm, (word) => word.toUpperCase())],
  ["yes, and a number in quotes", TEXT.replace("true", "Yes").replace("30", '"30"')],
])("a scene saved with %s", async (_, contents) => {
  expect(await read(contents)).toEqual(SCENE);
});

test("curly quotes stay in a title, and inside straight ones", async () => {
  const title = "a, “b”, c";
  for (const text of [`figure:\n  title: ${title}`, JSON.stringify({ figure: { title } })])
    expect(await read(text)).toEqual({ figure: { title } });
});

test.each([
  ["figure:\n\tdpi: 30\n  axes: true", "tabs and others with spaces"],
  [Buffer.concat([Buffer.from("f: α "), Buffer.from([0xe9])]), "save it as UTF-8"],
  [Buffer.from("name: \xcd\xfc\xfe\xf2\xee\xed", "latin1"), "save it as UTF-8"],
  ['// Newton\n{\n"f": "z"\n}', "a comment begins with #"],
  ["f: z\nF: z", 's.yaml:2:1: "F" is given twice'],
  ["x: [-1,5, 2,5]", "if 1,5 is one number, write 1.5"],
  ["params: { alpha: 0,9 }", "if 0,9 is one number, write 0.9"],
  ["MaxIter: 0", "s.yaml:1:10: expected a whole number"],
  ["tolerance: 1", 'did you mean "tol"'],
  ["Root-Radius: 1", 'did you mean "rootRadius"'],
  ["alpha: 0.9", "belongs under params"],
  ["stencil: 9", "belongs under settings"],
  ["figure: { maxIter: 9 }", "at the top level"],
  ["figure: { markers: [{ at: roots, colour: red }] }", 's.yaml:1:34: unknown key "colour"; did you mean "color"'],
  ["figure: { orbits: [{ strat: [0, 1] }] }", 'did you mean "start"'],
  ["{ f:z }", "a space after the colon"],
])("%j is refused with its cause", async (contents, message) => {
  await expect(read(contents)).rejects.toThrow(message);
});

test("paths may have spaces and accents, and extensions any letter case", async () => {
  const { command, path } = workspace();
  mkdirSync(path("Mes scènes (1)"));
  writeFileSync(path("Mes scènes (1)/été [a].YML"), "f: z^2 - 1\nsize: 4");
  expect(
    (await command("render", "Mes scènes (1)/été [a].YML", "-o", "Mes scènes (1)/é.PNG", "--data", "é ü.Csv")).status,
  ).toBe(0);
  expect((await command("batch", "Mes scènes (1)", "Mes scènes (1)/é.PNG", "--out", "à part")).status).toBe(0);
  expect(readFileSync(path("à part/été [a].png"))).toEqual(readFileSync(path("Mes scènes (1)/é.PNG")));
});

test("an .npz file with a changed bit is refused, and not recoloured", async () => {
  const { command, path } = workspace();
  await command("render", "-f", "z^3 - 1", "--size", "20", "--data", "a.npz");
  const bytes = readFileSync(path("a.npz"));
  // In the checksum, so that the file still unpacks.
  bytes[bytes.indexOf("PK\x01\x02") + 16] ^= 1;
  writeFileSync(path("a.npz"), bytes);
  expect(await command("render", "a.npz")).toMatchObject({ status: 2, stderr: expect.stringContaining("damaged") });
});

describe("the JSON Schema", () => {
  const isValid = new Ajv({ strictTuples: false }).compile(JSON.parse(readFileSync("dist/scene.schema.json", "utf8")));

  test("accepts every example", () => {
    const paths = readdirSync("examples", { recursive: true }).filter((path) => path.endsWith(".yaml"));
    expect(paths.length).toBeGreaterThan(50);
    expect(paths.filter((path) => !isValid(parse(readFileSync(`examples/${path}`, "utf8"))))).toEqual([]);
  });

  test.each([{ maxiter: 5 }, { size: 0 }, { x: [1] }, { figure: { legnd: true } }, { panels: [{ stop: "never" }] }])(
    "refuses %j",
    (scene) => {
      expect(isValid(scene)).toBe(false);
    },
  );
});
