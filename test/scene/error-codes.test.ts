import { expect, test } from "vitest";
import { InputError } from "../../src/language/input-error.ts";
import { compose, createLayer } from "../../src/scene/layers.ts";
import { resolveIteration } from "../../src/scene/resolve-iteration.ts";
import { SceneFile } from "../../src/scene/scene-file.ts";
import { choiceLayer, expandSweep } from "../../src/scene/sweep.ts";

/** The first mistake in a file, after it has passed through the layers of the file, its panels and its sweep. */
async function mistakeIn(text: string): Promise<InputError> {
  const file = new SceneFile("a.yaml", text);
  try {
    const { page, planes } = await compose(
      createLayer(file.value, (error) => file.locate(error)),
      [],
    );
    for (const choice of expandSweep(page.scene.sweep)) choiceLayer(choice, page);
    for (const plane of planes) await plane.use(resolveIteration);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  return expect.unreachable("the file has no mistake");
}

const UNKNOWN = { code: "unknown-name", details: { name: "quux", remedy: "give-value" } };

test.each([
  ["f: z^3 - quux", UNKNOWN, /^a.yaml:1:10: unknown name/],
  ["panels:\n  - f: z^3 - quux", UNKNOWN, /^a.yaml:2:14: unknown name/],
  ["f: z^3 - 1\nquux: 1", { code: "wrong-key", details: { name: "quux" } }, /^a.yaml:2:1: unknown key/],
  ["f: z^3 - 1\nparams: { quux: 1 }", { code: "wrong-key", details: { name: "quux" } }, /^a.yaml:2:11: nothing/],
  ["f: z^3 - 1\nx: [0,5, 1]", { code: "wrong-value", details: { wantsPair: true } }, /write 0\.5\n/],
  ["f: z^3 - 1\nsweep: { maxIter: [0,5] }", { code: "wrong-value", details: { isSwept: true } }, /but got 0\n/],
  ["f: z^3 - 1\nmethod: method", { code: undefined, details: {} }, /^a.yaml:2:9: unknown method/],
])("the mistake in %j keeps its code", async (text, diagnosis, message) => {
  const error = await mistakeIn(text);
  expect(error).toMatchObject(diagnosis);
  expect(error.message).toMatch(message);
});

test("large JSON, which has no positions, keeps the code too", async () => {
  const error = await mistakeIn(`{ "f": "z^3 - quux" ${" ".repeat(60_000)}}`);
  expect(error).toMatchObject(UNKNOWN);
  expect(error.message).toMatch(/^a.yaml: f: unknown name/);
});
