import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { compileWithCache } from "../../src/cli/code-cache.ts";
import { CLI, workspace } from "../support/cli.ts";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

/** A script and a cache of its own. `start` runs the script as the command would, early in a process. */
function scriptSpace() {
  const space = workspace({ "script.js": "(() => 'one α')()" });
  vi.stubEnv("DYNPLANE_CACHE", space.path("cache"));
  const clock = vi.spyOn(performance, "now").mockReturnValue(100);
  const folder = space.path("cache/code");
  function start(...args) {
    const { script, save } = compileWithCache(space.path("script.js"), args);
    const value = script.runInThisContext();
    save();
    return { value, isCached: script.cachedDataRejected === false };
  }
  return { ...space, clock, start, files: () => readdirSync(folder).map((name) => join(folder, name)) };
}

const COMPILED = { value: "one α", isCached: false };
const CACHED = { value: "one α", isCached: true };

test("each command's bytecode is kept, for the user alone", () => {
  const { start, files } = scriptSpace();
  expect([start("render"), start("render"), start("solve"), start("solve")]).toEqual([
    COMPILED,
    CACHED,
    COMPILED,
    CACHED,
  ]);
  if (process.platform !== "win32") expect(files().map((file) => statSync(file).mode & 0o777)).toEqual([0o600, 0o600]);
});

const flipped = (at) => (bytes) => bytes.map((byte, k) => (k === at(bytes) ? byte ^ 1 : byte));

test.each([
  ["emptied", () => ""],
  ["cut short", (bytes) => bytes.subarray(0, -8)],
  ["zeroed", (bytes) => Buffer.alloc(bytes.length)],
  ["changed in its header", flipped(() => 5)],
  ["changed in its bytecode", flipped((bytes) => bytes.length - 40)],
])("a file that was %s is replaced", (_, damage) => {
  const { start, files } = scriptSpace();
  start();
  writeFileSync(files()[0], damage(readFileSync(files()[0])));
  expect([start(), start()]).toEqual([COMPILED, CACHED]);
});

test("the bytecode of another script of the same length is not run, even under this one's name", () => {
  const { start, files, path } = scriptSpace();
  start();
  const [foreign] = files();
  writeFileSync(path("script.js"), "(() => 'two α')()");
  expect(start()).toEqual({ value: "two α", isCached: false });
  writeFileSync(
    files().find((file) => file !== foreign),
    readFileSync(foreign),
  );
  expect(start()).toEqual({ value: "two α", isCached: false });
});

test("unlike versions of Node share a cache without replacing each other's files", () => {
  const { start } = scriptSpace();
  start();
  const version = vi.spyOn(process, "version", "get").mockReturnValue("v99.0.0");
  expect([start(), start()]).toEqual([COMPILED, CACHED]);
  version.mockRestore();
  expect(start()).toEqual(CACHED);
});

test("a file is written again only for the first few command lines, and never after a long run", () => {
  const { start, files, clock } = scriptSpace();
  function writes(...args) {
    utimesSync(files()[0], 0, 0);
    start("render", ...args);
    return statSync(files()[0]).mtimeMs > 0;
  }
  start("render");
  expect(writes()).toBe(false);
  clock.mockReturnValue(60_000);
  expect(writes("long")).toBe(false);
  clock.mockReturnValue(100);
  expect([..."abcdefghij"].filter((word) => writes(word)).join("")).toBe("abcdefg");
});

test("the cache has a bounded number of files", () => {
  const { start, files } = scriptSpace();
  for (let length = 1; length <= 30; length++) start("a".repeat(length));
  expect(files()).toHaveLength(24);
});

test.skipIf(process.platform === "win32")("a folder that others can write is neither read nor written", () => {
  const { start, files, path } = scriptSpace();
  start("render");
  chmodSync(path("cache/code"), 0o777);
  expect([start("render"), start("solve")]).toEqual([COMPILED, COMPILED]);
  expect(files()).toHaveLength(1);
});

test("a folder in the place of a file does no harm", () => {
  const { start, files, path } = scriptSpace();
  start();
  const name = files()[0].replace(path("cache"), path("other"));
  mkdirSync(name, { recursive: true, mode: 0o700 });
  vi.stubEnv("DYNPLANE_CACHE", path("other"));
  expect([start(), start()]).toEqual([COMPILED, COMPILED]);
  expect(readdirSync(path("other/code"))).toHaveLength(1);
});

test("the command draws the same with an empty, a filled, a damaged and an impossible cache", () => {
  const { run, path } = workspace({ file: "" });
  function draw(cache) {
    // The palette is a package that the cached code has to import.
    const args = [CLI, "render", "-f", "z^3-1", "--size", "20", "--palette", "viridis", "-o", "a.png"];
    const { status, stderr } = run(process.execPath, args, { DYNPLANE_CACHE: path(cache) });
    return { status, stderr, picture: readFileSync(path("a.png"), "base64") };
  }
  const first = draw("cache");
  expect(first).toMatchObject({ status: 0, stderr: "" });
  expect(draw("cache")).toEqual(first);
  const file = path(`cache/code/${readdirSync(path("cache/code"))[0]}`);
  writeFileSync(file, readFileSync(file).fill(0xff, 5000, 50_000));
  expect(draw("cache")).toEqual(first);
  expect(draw("file/cache")).toEqual(first);
});
