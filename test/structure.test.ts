import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { KINDS } from "../src/scene/kinds.ts";

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((path) => /\.tsx?$/.test(path))
    .map((path) => `${folder}/${path.replaceAll("\\", "/")}`);

function importsOf(file) {
  const named = [
    ...readFileSync(file, "utf8").matchAll(/^(?:import|export|\})[^"\n=]* from "([^"?]+)|(?<!`)\bimport\("([^"]+)"/gm),
  ];
  return named
    .map(([, fixed, late]) => fixed ?? late)
    .map((name) => (name[0] === "." ? posix.join(file, "..", name) : name));
}

const imports = new Map([...filesIn("src"), ...filesIn("demo")].map((file) => [file, importsOf(file)]));
const arrows = [...imports].flatMap(([from, targets]) => targets.map((to) => [from, to]));
const roomOf = (path) => /^src\/([\w-]+)\//.exec(path)?.[1];

test("imports point up the table in the architecture page, which has every folder", () => {
  const table = readFileSync("docs/architecture.md", "utf8").split("| Folder of `src/`")[1].split("\n\n")[0];
  const order = [...table.matchAll(/^\| `([\w-]+)` \|/gm)].map(([, room]) => room);
  expect(order.toSorted()).toEqual([...new Set([...imports.keys()].flatMap((file) => roomOf(file) ?? []))].sort());
  expect(
    arrows.filter(([from, to]) => roomOf(from) && order.indexOf(roomOf(to)) > order.indexOf(roomOf(from))),
  ).toEqual([]);
});

test("no import, not even of a type, leads back to its own file", () => {
  const left = new Set(imports.keys());
  for (let size = Infinity; left.size < size; ) {
    size = left.size;
    const needed = new Set([...left].flatMap((file) => imports.get(file)));
    for (const file of left) if (!needed.has(file) || !imports.get(file).some((to) => left.has(to))) left.delete(file);
  }
  expect([...left]).toEqual([]);
});

test("only the edge knows Node, and the explorer knows only the public entry points", () => {
  const knowNode = arrows.flatMap(([from, to]) => (to.startsWith("node:") && roomOf(from)) || []);
  expect([...new Set(knowNode)].sort()).toEqual(["cli", "platform"]);
  expect(arrows.filter(([from, to]) => from.startsWith("demo/") && to.startsWith("src/"))).toEqual([]);
});

test("no file outside the kinds' own folder compares the name of a kind", () => {
  // Trees have a node of the kind "parameter" too, so that one name counts only where it is a scene's.
  const names = Object.keys(KINDS).filter((name) => name !== "parameter");
  const comparison = new RegExp(
    `kind [!=]== "(${names.join("|")})"|(scene|report)\\.kind( [!=]== "parameter"|\\) \\{\\s+case)`,
  );
  const files = [...imports.keys()].filter((file) => !file.startsWith("src/plane/kinds/"));
  expect(files.filter((file) => comparison.test(readFileSync(file, "utf8")))).toEqual([]);
});

test("the entry points export what the manual lists, and no more", async () => {
  const listed = [...readFileSync("docs/library.md", "utf8").matchAll(/^\| `(\w+)[(`]/gm)].map(([, name]) => name);
  const names = ["node", "index", "draw", "fde", "fde-node", "interactive", "interactive-node"];
  const entries = await Promise.all(names.map((name) => import(`../dist/${name}.js`)));
  expect([...new Set(entries.flatMap(Object.keys))].sort()).toEqual(listed.sort());
});
