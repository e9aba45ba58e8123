import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import manifest from "../package.json";
import { createProgram } from "../src/cli/commands.ts";
import { SCENE_KEYS } from "../src/scene/schema.ts";
import { CLI, workspace } from "./support/cli.ts";
import { all, allButFirst, testEach } from "./support/slow.ts";

const PAGES = ["README.md", ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []))];
const textOf = (page) => readFileSync(page, "utf8");
const blocksIn = (language) =>
  PAGES.flatMap((page) =>
    [...textOf(page).matchAll(new RegExp(`^\`{3}${language}\n(.*?)^\`{3}`, "gms"))].map(([, code]) => [page, code]),
  );

const FILES = Object.fromEntries(
  blocksIn("yaml").flatMap(([, code]) =>
    /^# \w+\.yaml\n/.test(code) ? [[code.slice(2, code.indexOf("\n")), code]] : [],
  ),
);

/** A reader's folder, with the package installed and the manual's own files. */
function readersFolder(files) {
  const space = workspace({ ...FILES, ...files });
  for (const folder of ["node_modules", "scenes"]) mkdirSync(space.path(folder));
  symlinkSync(resolve("."), space.path("node_modules/dynplane"));
  symlinkSync(resolve("examples"), space.path("examples"));
  writeFileSync(space.path("scenes/king.yaml"), FILES["king.yaml"]);
  return space;
}

const SMALL = ["--size", "30", "--dpi", "40"];

/** Through a shell, as typed, but with small pictures. The explorer's own tests start it. */
function expectToRun(lines, files) {
  const { run } = readersFolder(files);
  const command = `dynplane() { case $1 in render|batch) set -- "$@" ${SMALL.join(" ")};; explore) set -- "$@" --help;; esac; "${process.execPath}" "${CLI}" "$@"; }`;
  const { status, stdout, stderr } = run("sh", ["-ec", `${command}\n${lines}`]);
  expect(status, stderr).toBe(0);
  expect(stdout).not.toBe("");
}

function commandFor({ equation, problems, sweep }) {
  if (equation) return ["fde"];
  if (problems) return ["solve"];
  const verb = sweep ? ["batch", "--out", "out"] : ["render", "-o", "a.png"];
  return [...verb, ...SMALL];
}

describe("the manual's examples run", () => {
  testEach(
    blocksIn("sh").filter(([, code]) => code.startsWith("dynplane")),
    allButFirst,
  )("%s: %s", (_, code) => expectToRun(code));

  testEach(blocksIn("yaml"), allButFirst)("%s: %s", async (_, code) => {
    const { status, stdout, stderr } = await readersFolder({ "a.yaml": code }).command(
      ...commandFor(parse(code)),
      "a.yaml",
    );
    expect(status, stderr).toBe(0);
    expect(stdout).not.toBe("");
  });

  // The explorer is built from the one that needs vite.
  testEach(
    blocksIn("js").filter(([, code]) => !code.includes("?url")),
    allButFirst,
  )("%s: %s", (_, code) => {
    const { status, stderr } = readersFolder({ "a.mjs": code }).run(process.execPath, ["a.mjs"]);
    expect(status, stderr).toBe(0);
  });
});

testEach(
  createProgram().commands.map((command) => [command.name(), command]),
  all,
)("the help of %s has an example that runs", (name, command) => {
  const help = [];
  command.configureOutput({ writeOut: (text) => help.push(text) }).outputHelp();
  const [example] = new RegExp(`(?<=Example:\n  )dynplane ${name} .*`).exec(help.join(""));
  const shards = name === "merge" ? "for k in 1 2 3; do dynplane batch scenes --shard $k/3 --out part$k; done\n" : "";
  expectToRun(shards + example);
});

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const anchorsOf = (path) =>
    [...textOf(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const isBroken = ([, file, anchor]) => {
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(path) || (anchor !== undefined && !anchorsOf(path).includes(anchor));
  };
  const links = [
    ...textOf(page)
      .replace(/```.*?```|`[^`\n]*`/gs, "")
      .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
  ];
  expect(links.filter(isBroken).map(([link]) => link)).toEqual([]);
});

test("the README lists every page, some page has every key, and the citation is of this version", () => {
  expect(PAGES.slice(1).filter((page) => !textOf("README.md").includes(`(${page})`))).toEqual([]);
  expect(SCENE_KEYS.filter((key) => !PAGES.some((page) => new RegExp(`\`${key}[\`:]`).test(textOf(page))))).toEqual([]);
  expect(parse(textOf("CITATION.cff"))).toMatchObject({ version: manifest.version, license: manifest.license });
});
