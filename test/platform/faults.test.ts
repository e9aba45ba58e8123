import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { CLI, workspace } from "../support/cli.ts";
import { allButFirst, SLOW, testEach } from "../support/slow.ts";

const DYNPLANE = `"${process.execPath}" "${CLI}"`;
/** Many minutes of work, which is written as it is computed. */
const ENDLESS = ["render", "-f", "z^3-1", "--backend", "reference", "--size", "9000"];

const untilWriting = async (folder) => {
  while (
    !readdirSync(folder).some(
      (name) => name.endsWith(".part") && statSync(`${folder}/${name}`, { throwIfNoEntry: false })?.size > 1,
    )
  )
    await setTimeout(10);
};

describe("a full disk", () => {
  /** A real file system of 64 kB in a namespace of its own, or where that is not allowed, a limit on the size of files. */
  function onSmallDisk(command) {
    const { run, path } = workspace();
    mkdirSync(path("disk"));
    const mount = "mount -t tmpfs -o size=64k none disk";
    const script = `cd disk; echo earlier > a.csv; ${command}; echo status $?; cat a.csv; ls -A`;
    const mayMount = run("unshare", ["-rm", "sh", "-c", mount]).status === 0;
    const result = mayMount
      ? run("unshare", ["-rm", "sh", "-c", `${mount}; ${script}`])
      : run("sh", ["-c", `ulimit -f 64; ${script}`]);
    return { ...result, mayMount, reason: mayMount ? "is on a full disk" : "would be larger than a file may be here" };
  }

  test("keeps the earlier file, and gives no part of the new ones", () => {
    const { stdout, stderr, reason } = onSmallDisk(`${DYNPLANE} render -f z^3-1 --size 200 -o a.png --data a.csv`);
    expect(stdout).toBe("status 1\nearlier\na.csv\n");
    expect(stderr).toBe(`"a.csv" ${reason}, and was not written; make room, or choose another folder\n`);
  });

  test("ends a batch at once, since nothing more can be kept", SLOW, () => {
    const { stdout, stderr, reason, mayMount } = onSmallDisk(
      `${DYNPLANE} batch -f z^3-c --sweep c=1,2 --size 200 --format csv --name "{c}" --out .`,
    );
    expect(stdout).toMatch(/status 1\nearlier\n/);
    expect(stderr).toContain(`"1.csv" ${reason}`);
    expect(stderr.includes("2.csv")).toBe(!mayMount);
  });

  test("under the standard output is a failure", SLOW, () => {
    expect(workspace().run("sh", ["-c", `${DYNPLANE} methods --json > /dev/full`])).toMatchObject({
      status: 1,
      stderr: "the standard output is on a full disk, so some of it is lost\n",
    });
  });
});

test.each([
  [...ENDLESS, "-o", "closed/a.png"],
  ["batch", ...ENDLESS.slice(1), "--out", "closed"],
  ["fde", "-e", "D[0.5](y)=-y", "--initial", "1", "-t", "0,1", "-n", "1000000", "--data", "closed/a.csv"],
])("an unwritable folder is found before the work of %s", (...args) => {
  const { dynplane, path } = workspace();
  // Root writes wherever the modes forbid it, but not there.
  if (process.getuid?.() === 0) symlinkSync("/sys", path("closed"));
  else mkdirSync(path("closed"), { mode: 0o555 });
  expect(dynplane(...args)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/"closed" is (closed|read-only)/),
  });
});

const SIGNALS = [
  ["SIGINT", 130],
  ["SIGTERM", 143],
  ["SIGHUP", 129],
];

testEach(SIGNALS, allButFirst)(
  "%s in the middle of a file keeps the earlier one, and leaves nothing behind",
  async (signal, status) => {
    const { folder, path } = workspace({ "a.png": "earlier" });
    const child = spawn(process.execPath, [CLI, ...ENDLESS, "-o", "a.png"], { cwd: folder });
    await untilWriting(folder);
    child.kill(signal);
    expect((await once(child, "exit"))[0]).toBe(status);
    expect([readdirSync(folder), readFileSync(path("a.png"), "utf8")]).toEqual([["a.png"], "earlier"]);
  },
);

test("Ctrl-C ends a computation that never yields", SLOW, async () => {
  // The warning comes first, and then a long spell of finding roots.
  const child = spawn(process.execPath, [CLI, "render", "-f", "(z+c)^1000-1", "-p", "c=2", "-p", "c=1"]);
  await once(child.stderr, "data");
  await setTimeout(500);
  child.kill("SIGINT");
  expect((await once(child, "exit"))[1]).toBe("SIGINT");
});

test("a kill keeps the earlier file, and the next run clears up and keeps its permissions", SLOW, async () => {
  const { dynplane, folder, path } = workspace({ "a.png": "earlier" });
  chmodSync(path("a.png"), 0o600);
  const child = spawn(process.execPath, [CLI, ...ENDLESS, "-o", "a.png"], { cwd: folder });
  await untilWriting(folder);
  child.kill("SIGKILL");
  await once(child, "exit");
  expect([readdirSync(folder).length, readFileSync(path("a.png"), "utf8")]).toEqual([2, "earlier"]);
  expect(dynplane("render", "-f", "z", "--size", "2", "-o", "a.png").status).toBe(0);
  expect([readdirSync(folder), statSync(path("a.png")).mode & 0o777]).toEqual([["a.png"], 0o600]);
});

test("closed pipes end nothing", async () => {
  const { folder, path } = workspace();
  const args = ["solve", "-f", "z^2-2", "--start", "1", "-p", "alpha=1", "-o", "a.tex"];
  const child = spawn(process.execPath, [CLI, ...args], { cwd: folder });
  for (const pipe of [child.stdout, child.stderr]) pipe.destroy();
  expect((await once(child, "exit"))[0]).toBe(0);
  expect(existsSync(path("a.tex"))).toBe(true);
});

test("a table does not replace its own scene", () => {
  const scene = '{ "f": "z^2 - 2", "start": 1 }';
  const { dynplane, path } = workspace({ "a.json": scene });
  expect(dynplane("solve", "a.json", "-o", "./a.json")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("is an input"),
  });
  expect(readFileSync(path("a.json"), "utf8")).toBe(scene);
});
