// A program written against a release keeps working, so every name that was released has to stay.
import { mkdirSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import released from "../fixtures/released-interface.json";
import { workspace } from "../support/cli.ts";
import { commandOptions, exportsOf, methodNames, resultFields, sceneKeys } from "./surface.js";

const missing = (wanted, present) => wanted.filter((name) => !present.includes(name));

test("every released option is still there", async () => {
  expect(missing(released.options, await commandOptions(released.commands))).toEqual([]);
});

test.each(Object.entries(released.exports))("the entry point %s still has its exports", async (entry, names) => {
  expect(missing(names, await exportsOf(entry))).toEqual([]);
});

test("every released type can still be imported", () => {
  const lines = Object.entries(released.types).map(([entry, names]) => `export type { ${names} } from "${entry}";`);
  const { run, path } = workspace({ "program.mts": lines.join("\n") });
  mkdirSync(path("node_modules"));
  symlinkSync(resolve("."), path("node_modules/dynplane"));
  const compiler = resolve("node_modules/typescript/bin/tsc");
  const flags = ["--strict", "--noEmit", "--module", "nodenext"];
  expect(run(process.execPath, [compiler, ...flags, "program.mts"])).toMatchObject({ status: 0, stdout: "" });
});

test("every released field of a result keeps its name and its type", async () => {
  expect(missing(released.fields, await resultFields())).toEqual([]);
});

test("every released method keeps its name and its default parameters", async () => {
  expect(missing(released.methods, await methodNames())).toEqual([]);
});

test("every released key of a scene is still accepted, with each of its words", () => {
  expect(missing(released.keys, sceneKeys())).toEqual([]);
});

test("no limit is lower than it was", async () => {
  const { LIMITS } = await import("../../dist/node.js");
  expect(Object.entries(released.limits).filter(([name, limit]) => !(LIMITS[name] >= limit))).toEqual([]);
});
