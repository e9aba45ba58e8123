import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { KINDS, kindOf } from "../../demo/kinds.ts";
import { NO_KIND } from "../../demo/state/workspace.ts";
import { KIND_KEYS } from "../../src/scene/kinds.ts";

test("no file of the explorer but the table compares the name of a kind", () => {
  const comparison = /[kK]ind\b[^\n]*?(?:[!=]== |\.startsWith\()"([\w-]+)"/g;
  const comparesKind = (file) =>
    [...readFileSync(`demo/${file}`, "utf8").matchAll(comparison)].some(([, name]) => Object.hasOwn(KINDS, name));
  const files = readdirSync("demo", { recursive: true }).filter((file) => /\.tsx?$/.test(file) && file !== "kinds.ts");
  expect(files.filter(comparesKind)).toEqual([]);
});

test("a scene without a kind shows basins", () => {
  expect(kindOf({})).toBe(KINDS.basins);
});

test.each(["residuals", "constructor", 5])("an address with the kind %s keeps the controls of an iteration", (kind) => {
  expect(kindOf({ kind }).problem).toBe("iteration");
});

test("a change of kind drops every key that only some kinds have", () => {
  expect(Object.keys(NO_KIND).sort()).toEqual(["kind", ...KIND_KEYS].sort());
});
