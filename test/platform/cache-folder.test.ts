import { chmodSync, chownSync, mkdirSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { relative } from "node:path";
import { expect, test, vi } from "vitest";
import { cacheFolder, userCaches } from "../../src/platform/node/cache-folder.ts";
import { machine } from "../support/toolchain.ts";

const NOBODY = 65534;

function machineWithHome() {
  const here = machine();
  mkdirSync(here.path("home"), 0o755);
  vi.stubEnv("HOME", here.path("home"));
  for (const name of ["DYNPLANE_CACHE", "XDG_CACHE_HOME", "LOCALAPPDATA"]) vi.stubEnv(name, undefined);
  return here;
}

test("the tests have a cache of their own", () => {
  expect(relative(tmpdir(), process.env.DYNPLANE_CACHE)).toMatch(/^dynplane-cache-/);
});

test("each system has its place for caches", () => {
  const { path } = machineWithHome();
  expect(userCaches("linux")).toBe(path("home/.cache"));
  expect(userCaches("darwin")).toBe(path("home/Library/Caches"));
  expect(userCaches("win32")).toBe(path("home/AppData/Local"));
  vi.stubEnv("LOCALAPPDATA", path("local"));
  expect(userCaches("win32")).toBe(path("local"));
  vi.stubEnv("XDG_CACHE_HOME", "not/absolute");
  expect(userCaches("linux")).toBe(path("home/.cache"));
});

test("DYNPLANE_CACHE comes before the system's place, and what is made is private", () => {
  const { path } = machineWithHome();
  vi.stubEnv("XDG_CACHE_HOME", path("caches"));
  expect(cacheFolder("part")).toBe(path("caches/dynplane/part"));
  vi.stubEnv("DYNPLANE_CACHE", relative(".", path("a/b")));
  expect(cacheFolder("part")).toBe(path("a/b/part"));
  for (const name of ["a", "a/b", "a/b/part"]) expect(statSync(path(name)).mode & 0o777).toBe(0o700);
});

test("a link is followed", () => {
  const { path } = machine();
  mkdirSync(path("scratch"), 0o755);
  symlinkSync("scratch", path("cache"));
  expect(cacheFolder("part")).toBe(path("scratch/part"));
});

test.each([
  ["cache", 0o770, "can be written by other users"],
  ["cache", 0o1777, "can be written by other users"],
  ["cache/part", 0o707, "can be written by other users"],
  ["", 0o777, "where any user can replace it"],
])('the cache is refused if "%s" is open to others', (name, mode, fault) => {
  const { path } = machine();
  cacheFolder("part");
  chmodSync(path(name), mode);
  expect(() => cacheFolder("part")).toThrow(fault);
});

test("without a home there is no cache", () => {
  machineWithHome();
  vi.stubEnv("HOME", "");
  expect(() => cacheFolder("part")).toThrow('the folder "~" does not exist');
});

test.runIf(process.getuid() === 0)("root makes nothing in the home of another user", () => {
  const { path } = machineWithHome();
  chownSync(path("home"), NOBODY, NOBODY);
  expect(() => cacheFolder("part")).toThrow("belongs to another user");
  expect(readdirSync(path("home"))).toEqual([]);
});
