import { appendFileSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { findCompiler } from "../../../src/platform/node/native/compiler.ts";
import { instructionsOf, parseCpu, thisCpu } from "../../../src/platform/node/native/cpu.ts";
import { flagChoices } from "../../../src/platform/node/native/flags.ts";
import { SystemToolchain } from "../../../src/platform/node/native/toolchain.ts";
import { machine } from "../../support/toolchain.ts";

const x86 = (flags, more = "") => parseCpu(`vendor_id\t: GenuineIntel\nmodel\t\t: 85\n${more}\nflags\t\t: ${flags}`);

describe("the CPU", () => {
  test.each([
    ["sse2 avx2 fma avx512f avx512dq", "AVX-512"],
    ["sse2 avx2 fma avx512f", "AVX2"],
    ["sse2 avx2", "generic"],
  ])("with %s is %s", (flags, instructions) => {
    expect(instructionsOf(x86(flags), "x64")).toBe(instructions);
  });

  test("is known by its model and features, and not by its clock", () => {
    const { identity } = x86("sse2 avx2", "cpu MHz\t\t: 2100.0");
    expect(x86("avx2 sse2", "cpu MHz\t\t: 800.0").identity).toBe(identity);
    expect(x86("sse2").identity).not.toBe(identity);
    expect(x86("sse2 avx2", "cpu family\t: 6").identity).not.toBe(identity);
    expect(parseCpu("Features\t: fp asimd sve").identity).not.toBe(parseCpu("Features\t: fp asimd").identity);
    expect(thisCpu().identity).toBe(thisCpu().identity);
  });
});

describe("the flags", () => {
  const choicesFor = (system, architecture) =>
    flagChoices({ program: "cc", args: [] }, { system, architecture, cpu: x86("avx2 fma") });

  test.each([
    ["linux", "x64", "-march=native"],
    ["linux", "arm64", "-mcpu=native"],
    ["darwin", "x64", "-march=native"],
    ["darwin", "arm64", "-mcpu=native"],
    ["win32", "x64", "-march=native"],
  ])("for %s on %s begin with %s, and all round exactly", (system, architecture, native) => {
    const choices = choicesFor(system, architecture);
    expect(choices[0]).toContain(native);
    expect(choices.at(-1).filter((flag) => flag.startsWith("-m"))).toEqual([]);
    for (const flags of choices) expect(flags).toEqual(expect.arrayContaining(["-ffp-contract=off", "-fno-fast-math"]));
  });

  test("name no feature that the CPU lacks", () => {
    const flags = choicesFor("linux", "x64").flat();
    expect(flags).toContain("-mavx2");
    expect(flags).not.toContain("-mavx512f");
  });
});

describe("the compiler", () => {
  function machineWith(...programs) {
    const here = machine();
    for (const name of programs) {
      mkdirSync(dirname(here.path(name)), { recursive: true });
      writeFileSync(here.path(name), "", { mode: 0o755 });
    }
    vi.stubEnv("PATH", here.path("bin"));
    return here;
  }

  test("is CC, else cc, gcc or clang", () => {
    const here = machineWith("bin/clang", "bin/gcc", "bin/cc");
    expect(findCompiler().program).toBe(here.path("bin/cc"));
    vi.stubEnv("CC", " clang -g ");
    expect(findCompiler()).toMatchObject({ name: "clang -g", args: ["-g"] });
    vi.stubEnv("CC", "");
    expect(findCompiler().name).toBe("cc");
  });

  test("is a program, and is not looked for in the current folder", () => {
    const here = machineWith("bin/clang", "scenes/cc");
    mkdirSync(here.path("bin/cc"));
    writeFileSync(here.path("bin/gcc"), "");
    vi.stubEnv("PATH", `${relative(".", here.path("scenes"))}::${here.path("bin")}`);
    expect(findCompiler().name).toBe("clang");
  });

  test("gets the words of CC as they are, with no shell", () => {
    machineWith("bin/cc");
    vi.stubEnv("CC", 'cc -DA="b c" $HOME; *');
    expect(findCompiler().args).toEqual(["-DA=b c", "$HOME;", "*"]);
  });

  test.each(["ccache gcc", "gcc"])('is known behind a launcher, with CC="%s"', (command) => {
    const here = machineWith("bin/ccache", "real/gcc");
    if (command === "gcc") symlinkSync("ccache", here.path("bin/gcc"));
    vi.stubEnv("PATH", `${here.path("bin")}:${here.path("real")}`);
    vi.stubEnv("CC", command);
    const { identity } = findCompiler();
    expect(findCompiler().identity).toBe(identity);
    appendFileSync(here.path("real/gcc"), "the next release");
    expect(findCompiler().identity).not.toBe(identity);
  });

  test.each([
    ["", /^no C compiler was found \(cc, gcc, clang\); install .*, or name one in CC$/],
    ["gcc-99", /^CC is "gcc-99", which is no program that can run here; correct it, or unset it$/],
  ])('is missing with an empty PATH and CC="%s"', async (command, message) => {
    machine();
    vi.stubEnv("PATH", "");
    vi.stubEnv("CC", command);
    const toolchain = new SystemToolchain();
    const failure = { name: "DeviceError", message: expect.stringMatching(message) };
    expect(await toolchain.find("")).toBeUndefined();
    await expect(toolchain.build("")).rejects.toMatchObject(failure);
    await expect(toolchain.probe()).rejects.toMatchObject(failure);
  });
});
