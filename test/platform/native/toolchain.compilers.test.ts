import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { DeviceError } from "../../../src/kernel/backends/engine.ts";
import { findCompiler } from "../../../src/platform/node/native/compiler.ts";
import { flagChoices } from "../../../src/platform/node/native/flags.ts";
import { SystemToolchain } from "../../../src/platform/node/native/toolchain.ts";
import { TRIAL_SOURCE } from "../../../src/platform/node/native/trial.ts";
import { nodePlatform } from "../../../src/platform/node/platform.ts";
import { answerOf, functionOf, HANGS, isRunning, machine, sourceOf, startProcess } from "../../support/toolchain.ts";

const PATIENCE = { timeout: 30_000 };

const INSTRUCTIONS = `const char *instructions(void) {
#if defined __AVX512F__ && defined __AVX512DQ__
  return "AVX-512";
#elif defined __AVX2__ && defined __FMA__
  return "AVX2";
#elif defined __ARM_NEON
  return "NEON";
#else
  return "generic";
#endif
}`;

const instructionsUsed = async (toolchain) =>
  (await functionOf(await toolchain.build(INSTRUCTIONS), "const char *instructions()"))();

async function expectDeviceError(promise, message) {
  await expect(promise).rejects.toThrow(DeviceError);
  await expect(promise).rejects.toThrow(message);
}

const compilerHasStarted = (here) => expect.poll(() => here.linesOf("pids").length, PATIENCE).toBe(2);

async function expectNothingLeft(here) {
  await expect.poll(() => here.linesOf("pids").filter(isRunning), PATIENCE).toEqual([]);
  await expect.poll(here.temporary, PATIENCE).toEqual([]);
  expect(here.cached()).toEqual([]);
}

describe.each(["gcc", "clang"])("%s", (name) => {
  function toolchainWith(flags = "") {
    machine();
    vi.stubEnv("CC", `${name} ${flags}`);
    return new SystemToolchain();
  }

  test("is named with its version", async () => {
    expect(await toolchainWith().probe()).toMatch(new RegExp(`^${name} \\d+\\.\\d+\\.\\d+$`));
  });

  test("uses the instructions that the CPU's features promise", async () => {
    const toolchain = toolchainWith();
    expect(await instructionsUsed(toolchain)).toBe(toolchain.instructions());
  });

  test.runIf(process.arch === "x64")("keeps to the machine that CC names", async () => {
    expect(await instructionsUsed(toolchainWith("-march=x86-64"))).toBe("generic");
  });

  test("finds memcpy and memset, and takes a square root", async () => {
    const source = `double work(char *to, const char *from, unsigned long n, double x) {
      __builtin_memset(to, 7, 2 * n);
      __builtin_memcpy(to, from, n);
      return __builtin_sqrt(x);
    }`;
    const work = await functionOf(await toolchainWith().build(source), "double work(void *, void *, size_t, double)");
    const bytes = new Uint8Array(4);
    expect(work(bytes, Uint8Array.of(1, 2), 2, 9)).toBe(3);
    expect([...bytes]).toEqual([1, 2, 7, 7]);
  });

  test.each(["", "-Ofast", "-ffast-math -ffp-contract=fast", "-funsafe-math-optimizations -ffinite-math-only"])(
    'rounds as written with "%s" in CC',
    async (flags) => {
      const library = await toolchainWith(flags).build(`
        double fused(double a, double b) { return a * b - 1; }
        double absorbed(double a, double b) { return (a + b) - b; }
        double third(double a, double b) { return a / 3; }
        double differs(double a, double b) { return a != a; }`);
      const call = async (routine, a, b) => (await functionOf(library, `double ${routine}(double, double)`))(a, b);
      expect(await call("fused", 1 + 2 ** -30, 1 - 2 ** -30)).toBe(0);
      expect(await call("absorbed", 1, 1e30)).toBe(0);
      expect(await call("third", 5, 0)).toBe(5 / 3);
      expect(await call("differs", Number.NaN, 0)).toBe(1);
      // A library linked for fast math makes the whole process flush subnormal numbers to zero.
      expect(String(await call("third", 3e-310, 0))).toBe("1e-310");
    },
  );

  test("quotes its complaint about a source, and builds the next", async () => {
    const toolchain = toolchainWith();
    await expectDeviceError(toolchain.build(sourceOf("oops")), /failed \(kernel\.c:1:\d+: error: .*oops.*\); name a/);
    expect(await answerOf(await toolchain.build(sourceOf(1)))).toBe(1);
  });
});

test("on macOS, the stubs in /usr/bin count as a compiler only where the developer tools are", () => {
  const here = machine();
  const system = vi.spyOn(process, "platform", "get").mockReturnValue("darwin");
  onTestFinished(() => system.mockRestore());
  vi.stubEnv("PATH", "/usr/bin");
  vi.stubEnv("DEVELOPER_DIR", here.path("tools"));
  expect(findCompiler).toThrow("xcode-select --install");
  mkdirSync(here.path("tools/usr/bin"), { recursive: true });
  writeFileSync(here.path("tools/usr/bin/clang"), "");
  expect(findCompiler()).toMatchObject({ program: "/usr/bin/cc", identity: expect.stringContaining("tools/usr/bin") });
});

describe("flags", () => {
  test("a compiler that refuses to look at the CPU is told its features, and is asked only once", async () => {
    const here = machine();
    here.useCompiler('case "$*" in *=native*) echo "unknown CPU" >&2; exit 1;; esac; exec gcc "$@"');
    const toolchain = new SystemToolchain();
    expect(await instructionsUsed(toolchain)).toBe(toolchain.instructions());
    const runs = here.runs().length;
    await toolchain.build(sourceOf(1));
    expect(here.runs()).toHaveLength(runs + 1);
    expect(await new SystemToolchain().find(sourceOf(1))).toBeDefined();
  });

  test("a compiler that has no libgcc links in its own way", async () => {
    machine().useCompiler('case "$*" in *-lgcc*) exit 1;; esac; exec gcc "$@"');
    const toolchain = new SystemToolchain();
    expect(await instructionsUsed(toolchain)).toBe(toolchain.instructions());
  });

  test("GCC for ARM64 takes one of the choices for that machine", () => {
    const here = machine();
    vi.stubEnv("CC", "aarch64-linux-gnu-gcc");
    const compiler = findCompiler();
    writeFileSync(here.path("trial.c"), TRIAL_SOURCE);
    const choices = flagChoices(compiler, { system: "linux", architecture: "arm64", cpu: { features: new Set() } });
    const builds = (flags) => spawnSync(compiler.program, ["trial.c", ...flags], { cwd: here.path("") }).status === 0;
    expect(choices.find(builds)).toContain("-nostdlib");
  });

  test.runIf(new SystemToolchain().instructions() !== "generic")("a compiler that fuses is found out", async () => {
    machine().useCompiler('exec gcc "$@" -ffp-contract=fast');
    await expectDeviceError(new SystemToolchain().probe(), "does not round each operation as it is told to");
  });
});

describe("a compiler that does not work", () => {
  test.each([
    ["fails", 'echo "no licence" >&2; exit 3', "failed (no licence); name a working gcc or clang in CC"],
    ["fails in silence", "exit 3", "failed (status 3)"],
    ["crashes", "kill -s KILL $$", "failed (ended by SIGKILL)"],
    ["writes nothing", "exit 0", "failed (it wrote no library)"],
    ["writes something else", 'echo text > "$3"', "the compiled kernel did not load ("],
  ])("one that %s is reported, and not run again", async (_, script, message) => {
    const here = machine();
    here.useCompiler(script);
    const toolchain = new SystemToolchain();
    await expectDeviceError(toolchain.build(sourceOf(1)), message);
    const runs = here.runs().length;
    await expectDeviceError(toolchain.build(sourceOf(2)), message);
    await expectDeviceError(toolchain.probe(), message);
    expect(await toolchain.find(sourceOf(1))).toBeUndefined();
    expect(here.runs()).toHaveLength(runs);
    expect(here.temporary()).toEqual([]);
  });

  test("one that breaks later is not run again either", async () => {
    const here = machine();
    here.useCompiler('[ -e "$HERE/broken" ] && exit 1; exec gcc "$@"');
    const toolchain = new SystemToolchain();
    await toolchain.probe();
    await toolchain.build(sourceOf(0));
    writeFileSync(here.path("broken"), "");
    await expectDeviceError(toolchain.build(sourceOf(1)), "status 1");
    const runs = here.runs().length;
    await expectDeviceError(toolchain.build(sourceOf(2)), "status 1");
    await expectDeviceError(toolchain.probe(), "status 1");
    expect(await answerOf(await toolchain.build(sourceOf(0)))).toBe(0);
    expect(here.runs()).toHaveLength(runs);
  });

  test.runIf(process.arch === "x64")("one for another machine is reported", async () => {
    machine();
    vi.stubEnv("CC", "aarch64-linux-gnu-gcc");
    await expectDeviceError(new SystemToolchain().build(sourceOf(1)), "the compiled kernel did not load");
  });

  test("one whose interpreter is missing is reported", async () => {
    const here = machine();
    here.useCompiler();
    writeFileSync(here.path("compiler"), `#!${here.path("missing")}\n`);
    await expectDeviceError(new SystemToolchain().build(sourceOf(1)), "did not start (ENOENT)");
  });

  test("one that hangs is killed with its children, and not run again", async () => {
    const here = machine();
    here.useCompiler(HANGS);
    const toolchain = new SystemToolchain({ buildMs: 500, trialMs: 500 });
    await expectDeviceError(toolchain.build(sourceOf(1)), "did not finish in 0.5 s");
    const runs = here.runs().length;
    await expectDeviceError(toolchain.build(sourceOf(2)), "did not finish in 0.5 s");
    expect(here.runs()).toHaveLength(runs);
    await expectNothingLeft(here);
  });

  test("one that hangs on one source is given up for that source alone", async () => {
    const here = machine();
    here.useCompiler(`if grep -q 13 "$1"; then ${HANGS}; fi; exec gcc "$@"`);
    const timeouts = { buildMs: 500, trialMs: 60_000 };
    const toolchain = new SystemToolchain(timeouts);
    await expectDeviceError(toolchain.build(sourceOf(13)), "did not finish");
    const runs = here.runs().length;
    await expectDeviceError(toolchain.build(sourceOf(13)), "did not finish");
    expect(here.runs()).toHaveLength(runs);
    timeouts.buildMs = 60_000;
    expect(await answerOf(await toolchain.build(sourceOf(1)))).toBe(1);
  });

  test("a source that calls an unknown function does not load, and the next does", async () => {
    machine();
    const toolchain = new SystemToolchain();
    await expectDeviceError(toolchain.build(`int absent(void); ${sourceOf("absent()")}`), "absent");
    expect(await answerOf(await toolchain.build(sourceOf(1)))).toBe(1);
  });
});

describe("building", () => {
  test("jobs share the platform's toolchain until the environment changes", async () => {
    machine();
    const toolchain = await nodePlatform.loadToolchain();
    expect(await nodePlatform.loadToolchain()).toBe(toolchain);
    vi.stubEnv("CC", "clang");
    expect(await (await nodePlatform.loadToolchain()).probe()).toContain("clang");
  });

  test("another thread can load the library", async () => {
    machine();
    const workerData = await new SystemToolchain().build(sourceOf(5));
    const script = `
      const { parentPort, workerData: { loader, path } } = require("node:worker_threads");
      import(loader).then((koffi) => parentPort.postMessage(koffi.load(path).func("int answer()")()));`;
    const worker = new Worker(script, { eval: true, execArgv: [], workerData });
    const [message] = await Promise.all([once(worker, "message"), once(worker, "exit")]);
    expect(message).toEqual([5]);
  });

  test("CC may name a launcher, and a path with spaces", async () => {
    const here = machine();
    mkdirSync(here.path("my tools"));
    writeFileSync(here.path("my tools/launch"), '#!/bin/sh\nexec "$@"\n', { mode: 0o755 });
    symlinkSync(findCompiler().program, here.path("my tools/cc"));
    vi.stubEnv("CC", `"${here.path("my tools/launch")}" gcc '-DANSWER=2 + 2'`);
    expect(await answerOf(await new SystemToolchain().build(sourceOf("ANSWER")))).toBe(4);
    vi.stubEnv("CC", here.path("my tools/cc"));
    expect(await answerOf(await new SystemToolchain().build(sourceOf(1)))).toBe(1);
  });

  test("one source is built once, and anew for another compiler or other flags", async () => {
    const here = machine();
    here.useCompiler();
    const toolchain = new SystemToolchain();
    expect(await toolchain.find(sourceOf(1))).toBeUndefined();
    const [library] = await Promise.all([1, 1, 1].map((answer) => toolchain.build(sourceOf(answer))));
    expect(await new SystemToolchain().find(sourceOf(1))).toEqual(library);
    expect(await new SystemToolchain().build(sourceOf(1))).toEqual(library);
    expect(await toolchain.find(sourceOf(2))).toBeUndefined();
    expect(here.runs()).toHaveLength(1);

    vi.stubEnv("CC", `${here.path("compiler")} -g`);
    expect(await new SystemToolchain().find(sourceOf(1))).toBeUndefined();
    vi.stubEnv("CC", here.path("compiler"));
    appendFileSync(here.path("compiler"), "# The next release.\n");
    expect(await new SystemToolchain().find(sourceOf(1))).toBeUndefined();
  });

  test("few compilers run at once", async () => {
    const here = machine();
    here.useCompiler('echo 1 >> "$HERE/changes"; gcc "$@"; echo -1 >> "$HERE/changes"');
    const toolchain = new SystemToolchain();
    const answers = [1, 2, 3, 4, 5, 6, 7];
    const libraries = await Promise.all(answers.map((answer) => toolchain.build(sourceOf(answer))));
    expect(await Promise.all(libraries.map(answerOf))).toEqual(answers);
    let running = 0;
    for (const change of here.linesOf("changes")) {
      running += Number(change);
      expect(running).toBeLessThanOrEqual(Math.min(4, availableParallelism()));
    }
  });

  test("a thread that is busy beyond the timeout still gets the library that was finished meanwhile", async () => {
    const here = machine();
    here.useCompiler('until [ -e "$HERE/go" ]; do sleep 0.02; done; gcc "$@"; echo yes > "$HERE/done"');
    const buildMs = 2000;
    const building = new SystemToolchain({ buildMs, trialMs: buildMs }).build(sourceOf(1));
    await expect.poll(() => here.runs().length, PATIENCE).toBe(1);
    writeFileSync(here.path("go"), "");
    const block = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, buildMs);
    do block();
    while (here.linesOf("done").length === 0);
    expect(await answerOf(await building)).toBe(1);
  });
});

describe("stopping", () => {
  test("an aborted build leaves nothing, and can be asked for again", async () => {
    const here = machine();
    here.useCompiler(`[ -e "$HERE/pids" ] && exec gcc "$@"; ${HANGS}`);
    const toolchain = new SystemToolchain();
    const controller = new AbortController();
    const building = toolchain.build(sourceOf(1), { signal: controller.signal });
    await compilerHasStarted(here);
    controller.abort("enough");
    await expect(building).rejects.toBe("enough");
    await expectNothingLeft(here);
    expect(await answerOf(await toolchain.build(sourceOf(1)))).toBe(1);
  });

  test.each(["SIGINT", "SIGTERM", "SIGKILL"])(
    "%s during a build ends the compiler and leaves nothing",
    async (name) => {
      const here = machine();
      here.useCompiler(HANGS);
      const { child, ended } = startProcess("await toolchain.build(sourceOf(1));");
      await compilerHasStarted(here);
      // A terminal sends Ctrl-C to the whole group.
      process.kill(-child.pid, name);
      expect(await ended).toMatchObject({ signal: name, stderr: "" });
      await expectNothingLeft(here);
    },
  );

  test("a build in the background does not keep the process alive, and leaves nothing", async () => {
    const here = machine();
    here.useCompiler(HANGS);
    const { child, ended } = startProcess(
      "toolchain.build(sourceOf(1), { inBackground: true }); process.stdin.resume();",
    );
    await compilerHasStarted(here);
    child.stdin.end();
    expect(await ended).toMatchObject({ status: 0, stderr: "" });
    expect(here.temporary()).toEqual([]);
    await expectNothingLeft(here);
  });

  test("a caller who joins a build in the background keeps the process alive", async () => {
    machine();
    const { ended } = startProcess(`
      toolchain.build(sourceOf(1), { inBackground: true });
      console.log(await answerOf(await toolchain.build(sourceOf(1))));`);
    expect(await ended).toMatchObject({ status: 0, stdout: "1\n", stderr: "" });
  });
});
