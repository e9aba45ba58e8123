import { spawnSync } from "node:child_process";
import { chmodSync, chownSync, cpSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { SystemToolchain } from "../../../src/platform/node/native/toolchain.ts";
import { answerOf, machine, sourceOf, startProcess } from "../../support/toolchain.ts";

const PRINT_ANSWER = "console.log(await answerOf(await toolchain.build(sourceOf(7))));";
const PRINT_PROBE = "console.log(await toolchain.probe().catch((error) => error.name + ': ' + error.message));";
const ANSWERED = { status: 0, stdout: "7\n", stderr: "" };

const IS_ROOT = process.getuid() === 0;
const NOBODY = 65534;

const run = (body, options) => startProcess(body, options).ended;

function flipBit(bytes) {
  bytes[bytes.length >> 1] ^= 1;
  return bytes;
}

test.each([
  ["truncated", (bytes) => bytes.subarray(0, 4096)],
  ["empty", () => ""],
  ["bit-flipped", flipBit],
])("a %s entry is not loaded, and is built again", async (_, damage) => {
  const here = machine();
  expect(await run(PRINT_ANSWER)).toMatchObject(ANSWERED);
  const path = join(here.kernels, here.cached()[0]);
  const sound = readFileSync(path);

  writeFileSync(path, damage(Buffer.from(sound)));
  expect(await run("console.log(await toolchain.find(sourceOf(7)));")).toMatchObject({ stdout: "undefined\n" });
  writeFileSync(path, damage(Buffer.from(sound)), { mode: 0o700 });
  expect(await run(PRINT_ANSWER)).toMatchObject(ANSWERED);
  expect(readFileSync(path).equals(sound)).toBe(true);
});

test("only the user can read the cache", async () => {
  const here = machine();
  const { path } = await new SystemToolchain().build(sourceOf(1));
  for (const part of [path, here.kernels, here.path("cache")]) expect(statSync(part).mode & 0o777).toBe(0o700);
});

test("a library outlives the removal of the cache, which is then made again", async () => {
  const here = machine();
  const toolchain = new SystemToolchain();
  const library = await toolchain.build(sourceOf(1));
  rmSync(here.path("cache"), { recursive: true });
  expect(await answerOf(library)).toBe(1);
  expect(await toolchain.find(sourceOf(1))).toBeUndefined();
  expect(dirname((await toolchain.build(sourceOf(1))).path)).toBe(here.kernels);
});

test("several processes fill one cache at once", async () => {
  const here = machine();
  const body = `
    const libraries = await Promise.all([1, 2, 3].map((answer) => toolchain.build(sourceOf(answer))));
    console.log(JSON.stringify([await Promise.all(libraries.map(answerOf)), libraries.map(({ path }) => path).sort()]));`;
  const results = await Promise.all(Array.from({ length: 5 }, () => run(body)));
  const paths = here.cached().map((name) => join(here.kernels, name));
  expect(paths).toHaveLength(3);
  for (const result of results) {
    expect(result).toMatchObject({ status: 0, stdout: `${JSON.stringify([[1, 2, 3], paths.sort()])}\n`, stderr: "" });
  }
  expect(here.temporary()).toEqual([]);
});

test("without koffi, nothing is found or built, and the reason is given", async () => {
  const here = machine();
  await new SystemToolchain().build(sourceOf(7));
  cpSync(process.env.THIS_RUN_FOLDER, here.path("installed"), { recursive: true });
  writeFileSync(here.path("installed/package.json"), '{ "type": "module" }');
  vi.stubEnv("THIS_RUN_FOLDER", here.path("installed"));
  const { stdout } = await run(`console.log(await toolchain.find(sourceOf(7))); ${PRINT_PROBE}`);
  expect(stdout).toBe(
    'undefined\nDeviceError: the optional package "koffi" did not load (ERR_MODULE_NOT_FOUND); run: npm install koffi\n',
  );
});

describe("a cache that cannot be used", () => {
  async function expectTemporaryFolder(here, fault, options) {
    const { stdout, stderr } = await run(`${PRINT_ANSWER} ${PRINT_PROBE}`, options);
    expect(stderr).toBe("");
    expect(stdout).toMatch(
      new RegExp(`^7\n.* \\(the folder ".*cache.*" ${fault}, so kernels run from a temporary one`),
    );
    expect(here.temporary()).toEqual([]);
  }

  test("one that others can write to is neither read nor written", async () => {
    const here = machine();
    const { path } = await new SystemToolchain().build(sourceOf(1));
    chmodSync(here.path("cache"), 0o777);
    expect(await new SystemToolchain().find(sourceOf(1))).toBeUndefined();
    await expectTemporaryFolder(here, "can be written by other users");
    expect(here.cached()).toEqual([basename(path)]);
  });

  test.runIf(IS_ROOT)("one of another user is left alone", async () => {
    const here = machine();
    mkdirSync(here.path("cache"), 0o700);
    chownSync(here.path("cache"), NOBODY, NOBODY);
    await expectTemporaryFolder(here, "belongs to another user");
    expect(here.cached()).toEqual([]);
  });

  // Root can write whatever the mode says, so its case is a read-only mount.
  test.skipIf(IS_ROOT)("one that is read-only gives way to a temporary folder", async () => {
    const here = machine();
    mkdirSync(here.path("cache"), 0o500);
    await expectTemporaryFolder(here, "is closed to this user");
  });

  test("the temporary folder goes even if the process is killed", async () => {
    const here = machine();
    writeFileSync(here.path("cache"), "");
    const result = await run(`${PRINT_ANSWER} process.kill(process.pid, "SIGKILL");`);
    expect(result).toMatchObject({ stdout: "7\n", signal: "SIGKILL" });
    await expect.poll(here.temporary, { timeout: 30_000 }).toEqual([]);
  });

  test("the cache serves for building when there is no temporary folder", async () => {
    const here = machine();
    vi.stubEnv("TMPDIR", here.path("missing"));
    expect(await run(PRINT_ANSWER)).toMatchObject(ANSWERED);
    expect(here.cached()).toHaveLength(1);
  });

  test("with neither folder, the message names both", async () => {
    const here = machine();
    vi.stubEnv("TMPDIR", here.path("missing"));
    writeFileSync(here.path("cache"), "");
    await expect(new SystemToolchain().build(sourceOf(1))).rejects.toThrow(
      /missing" does not exist, and the folder ".*cache" is a file; set DYNPLANE_CACHE/,
    );
  });

  // The mounts lie on the test's own folders, in a namespace that ends with the process.
  const UNSHARE = ["unshare", "--map-root-user", "--mount"];
  const canMount = spawnSync(UNSHARE[0], [...UNSHARE.slice(1), "true"]).status === 0;

  describe.runIf(canMount)("on mounts", () => {
    const remount = (name, option) => `mount --bind ${name} ${name} && mount -o remount,bind,${option} ${name}`;
    const small = (name, size) => `mount -t tmpfs -o size=${size},mode=700 none ${name}`;

    function mounted(here, ...commands) {
      mkdirSync(here.path("cache"), { recursive: true, mode: 0o700 });
      return { cwd: here.path(""), launcher: [...UNSHARE, "sh", "-c", `${commands.join(" && ")} && exec "$@"`, "sh"] };
    }

    test("a full cache gives way to a temporary folder", async () => {
      const here = machine();
      await expectTemporaryFolder(here, "is on a full disk", mounted(here, small("cache", "4k")));
    });

    test("a read-only cache gives what it has, and the rest is built elsewhere", async () => {
      const here = machine();
      await new SystemToolchain().build(sourceOf(1));
      const options = mounted(here, remount("cache", "ro"));
      const found = await run("console.log(await answerOf(await toolchain.find(sourceOf(1))));", options);
      expect(found).toMatchObject({ stdout: "1\n" });
      await expectTemporaryFolder(here, "is read-only", options);
    });

    test("a cache that allows no execution still spares the compiler", async () => {
      const here = machine();
      here.useCompiler();
      const options = mounted(here, remount("cache", "noexec"));
      await expectTemporaryFolder(here, "allows no execution", options);
      const runs = here.runs().length;
      expect(await run(PRINT_ANSWER, options)).toMatchObject(ANSWERED);
      expect(here.runs()).toHaveLength(runs);
    });

    test.each([
      ["fills during the build", small("tmp", "12k")],
      ["allows no execution", remount("tmp", "noexec")],
    ])("a temporary folder that %s does no harm", async (_, command) => {
      const here = machine();
      expect(await run(PRINT_ANSWER, mounted(here, command))).toMatchObject(ANSWERED);
      expect(here.cached()).toHaveLength(1);
    });

    test("where no folder allows execution, the message says so", async () => {
      const here = machine();
      const options = mounted(here, remount("cache", "noexec"), remount("tmp", "noexec"));
      expect((await run(PRINT_PROBE, options)).stdout).toMatch(
        /^DeviceError: the folder .* allows no execution, and the folder .* allows no execution; set DYNPLANE_CACHE/,
      );
      expect(here.temporary()).toEqual([]);
    });
  });
});
