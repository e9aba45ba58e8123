import {
  chmodSync,
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import {
  digestOf,
  entriesOf,
  kernelCache,
  LIBRARY_ENDING,
  publish,
} from "../../../src/platform/node/native/library-folder.ts";
import { machine } from "../../support/toolchain.ts";

const BYTES = Buffer.from("a library");
const KEY = digestOf("a key");

function age(path, hours) {
  const time = new Date(Date.now() - hours * 3_600_000);
  utimesSync(path, time, time);
}

/** An entry that takes no room on the disk. Eviction does not read it. */
function oldEntry(folder, number, size, hours) {
  const path = join(folder, `${digestOf(String(number))}-${digestOf("")}${LIBRARY_ENDING}`);
  writeFileSync(path, "");
  truncateSync(path, size);
  age(path, hours);
  return basename(path);
}

test("an entry that exists is never replaced", () => {
  const here = machine();
  const path = publish(kernelCache(), KEY, BYTES);
  const { ino } = statSync(path);
  expect(publish(here.kernels, KEY, BYTES)).toBe(path);
  expect(statSync(path).ino).toBe(ino);
  expect(entriesOf(here.kernels, KEY)).toEqual([{ path, bytes: BYTES }]);
  expect(here.cached()).toEqual([basename(path)]);
});

test.each([
  ["a folder", (path) => mkdirSync(path)],
  ["a link", (path) => symlinkSync(`${path}.elsewhere`, path)],
  ["other bytes", (path) => writeFileSync(path, "a librarz", { mode: 0o700 })],
  [
    "a file that others can write",
    (path) => {
      writeFileSync(path, BYTES);
      chmodSync(path, 0o777);
    },
  ],
])("%s under an entry's name is not taken for it", (_, make) => {
  const here = machine();
  const path = publish(kernelCache(), KEY, BYTES);
  rmSync(path);
  make(path);
  expect(entriesOf(here.kernels, KEY)).toEqual([]);
  make(path);
  expect(readFileSync(publish(here.kernels, KEY, BYTES))).toEqual(BYTES);
});

test("beyond 64 MB, the entries that were used longest ago go first", () => {
  const here = machine();
  const used = publish(kernelCache(), KEY, BYTES);
  age(used, 100);
  const large = [1, 2, 3, 4].map((hours) => oldEntry(here.kernels, hours, 30 << 20, hours));
  entriesOf(here.kernels, KEY);
  const newest = publish(here.kernels, digestOf("another"), BYTES);
  expect(here.cached().sort()).toEqual([basename(used), basename(newest), large[0], large[1]].sort());
});

test("small entries are bounded in number, and the newest stays though other clocks are ahead", () => {
  const here = machine();
  kernelCache();
  for (let number = 0; number < 1100; number++) oldEntry(here.kernels, number, 0, -1);
  const newest = publish(here.kernels, KEY, BYTES);
  expect(here.cached()).toHaveLength(1024);
  expect(here.cached()).toContain(basename(newest));
});

test("what killed builds left is removed, but not a build in progress or a file of the user's", () => {
  const here = machine();
  const path = (name) => join(kernelCache(), name);
  mkdirSync(path("dynplane-build-folder"));
  const files = ["dynplane-build-folder/kernel.c", "dynplane-build-file", "dynplane-build-running", "notes.so"];
  for (const name of files) writeFileSync(path(name), "");
  for (const name of ["dynplane-build-folder", "dynplane-build-file", "notes.so"]) age(path(name), 2);
  const newest = publish(here.kernels, KEY, BYTES);
  expect(here.cached().sort()).toEqual([basename(newest), "dynplane-build-running", "notes.so"].sort());
});
