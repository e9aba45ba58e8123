import { readFileSync, writeFileSync } from "node:fs";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { InputError, inspect, LIMITS, readScene, render } from "../../src/node.ts";
import { CLI, workspace } from "../support/cli.ts";
import { attempt, HEAP_MEGABYTES, LIMIT_CASES } from "../support/limit-cases.js";
import { SLOW } from "../support/slow.ts";

function runWithSmallHeap(name, side) {
  const { args, text } = attempt(name, side);
  const heap = `--max-old-space-size=${HEAP_MEGABYTES}`;
  return workspace({ "scene.yaml": text }).run(process.execPath, [heap, CLI, ...args]);
}

function runInProcess(name, side) {
  const { args, text } = attempt(name, side);
  return workspace({ "scene.yaml": text }).command(...args);
}

test("every limit has a case, and stands in the manual with its value", () => {
  // The explorer's tests have the address.
  expect([...Object.keys(LIMIT_CASES), "addressCharacters"].sort()).toEqual(Object.keys(LIMITS).sort());
  const rows = readFileSync("docs/limits.md", "utf8").matchAll(/^\| `(\w+)` \| ([\d,]+) \|/gm);
  expect(Object.fromEntries([...rows].map(([, name, value]) => [name, Number(value.replaceAll(",", ""))]))).toEqual(
    LIMITS,
  );
});

describe.each(Object.entries(LIMIT_CASES))("%s", (name, { says = String(LIMITS[name]), isSlow, statusWithin = 0 }) => {
  test("refuses what is just beyond it", isSlow ? SLOW : {}, async () => {
    // Where the work would be heavy, the refusal has to come before the memory runs out.
    const { status, stderr } = await (isSlow ? runWithSmallHeap : runInProcess)(name, "beyond");
    expect(stderr).toContain(says);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(status).toBe(2);
  });
  if (isSlow) return;
  test("lets through what is just within it", SLOW, () => {
    const { status, stderr } = runWithSmallHeap(name, "within");
    expect(status, stderr.slice(0, 300)).toBe(statusWithin);
    if (statusWithin) expect(stderr).not.toContain(says);
  });
});

describe("a small input that stands for an endless one is refused", () => {
  const level = (k) => `a${k}: &a${k} [${Array(9).fill(k ? `*a${k - 1}` : "x")}]`;
  test.each([
    ["aliases of aliases", Array.from({ length: 15 }, (_, k) => level(k)).join("\n"), "larger than"],
    ["an alias within itself", "f: z\nsweep: &a { b: [*a] }", "holds itself"],
    ["brackets", `f: ${"[".repeat(500_000)}`, "nested"],
    ["lists", `f:\n${"- ".repeat(50_000)}z`, "nested"],
    ["long JSON", `{"f": ${"[".repeat(100_000)}${"]".repeat(100_000)}}`, "nested"],
  ])("%s", async (_, text, message) => {
    await expect(readScene(text)).rejects.toThrow(message);
  });

  test.each([
    { f: "z", steps: `next = ${"f[x, 2x, 3x, 4x, ".repeat(14)}x${"]".repeat(14)}` },
    { f: "x_i - sum(sum(sum(1, l = 1..n), j = 1..n), k = 1..n)", params: { n: 1000 } },
    {
      f: `z + ${"a".repeat(150)}b`,
      params: Object.fromEntries(Array.from({ length: 19 }, (_, k) => ["a".repeat(k + 1), 1])),
    },
  ])("the formulas of case %#", SLOW, async (scene) => {
    await expect(inspect(scene)).rejects.toThrow(InputError);
  });

  test("a device", SLOW, () => {
    expect(workspace({ "a.yaml": "panels: [/dev/zero]" }).dynplane("render", "a.yaml")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("larger than the limit"),
    });
  });

  test("an archive that unpacks to too much", SLOW, () => {
    const { dynplane, path } = workspace();
    writeFileSync(path("a.npz"), zipSync({ "about.npy": new Uint8Array(4 * LIMITS.sceneBytes + 200) }, { level: 1 }));
    expect(dynplane("render", "a.npz")).toMatchObject({ status: 2, stderr: expect.stringContaining("larger than") });
  });
});

test("a scene inside a figure has the limit of any other", SLOW, async () => {
  const figure = (bytes) =>
    Buffer.from(`%PDF dynplane-scene:${Buffer.from('{"f": "z"}'.padEnd(bytes)).toString("base64")}:end`);
  expect(await readScene(figure(1e6))).toEqual({ f: "z" });
  await expect(readScene(figure(LIMITS.sceneBytes + 1))).rejects.toThrow("larger than");
});

test("a power of z^0 is a number, however high", async () => {
  const { report } = await render({ f: "(z^0)^1000000000000 + (4z^0)^0.5 - z", size: 2 });
  expect(report.attractors).toMatchObject([{ points: [[3, 0]], share: 1 }]);
});
