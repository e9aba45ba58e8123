import { expect, test } from "vitest";
import { figureName } from "../../../src/cli/batch/names.ts";
import { resolveShard } from "../../../src/cli/batch/shard.ts";
import { escapeLatex } from "../../../src/figure/formats/escapes.ts";
import { InputError } from "../../../src/node.ts";

test("names say what was swept, and stay inside the folder", () => {
  const choice = new Map(Object.entries({ f: "(z^2 - 1)/z", alpha: -0.5 }));
  expect(figureName("sub/a", {}, choice)).toBe("sub/a-z_2-1_over_z-alpha-0.5");
  expect(figureName("sub/a", { name: "{method}/{scene}_{alpha}.png", method: "fnm" }, choice)).toBe("sub/fnm/a_-0.5");
  for (const name of ["../up", "/root", "{beta}", "summary"])
    expect(() => figureName("a", { name }, choice)).toThrow(InputError);
});

const slurm = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [`SLURM_ARRAY_TASK_${name}`, String(value)]));

test.each([
  [{}, 1, 1],
  [{ ID: 0, MIN: 0, MAX: 2, STEP: 1, COUNT: 3 }, 1, 3],
  [{ ID: 3, MIN: 1, MAX: 3, STEP: 1, COUNT: 3 }, 3, 3],
  [{ ID: 20, MIN: 10, MAX: 40, STEP: 10, COUNT: 4 }, 2, 4],
])("Slurm's %j is shard %i of %i", (variables, index, count) => {
  expect(resolveShard(undefined, slurm(variables))).toEqual({ index, count });
});

test("--shard wins over Slurm, and shards that would leave jobs out are refused", () => {
  const uneven = slurm({ ID: 3, MIN: 1, MAX: 7, STEP: 1, COUNT: 3 });
  expect(resolveShard("2/5", uneven)).toEqual({ index: 2, count: 5 });
  for (const option of [undefined, "0/3", "4/3", "2"]) expect(() => resolveShard(option, uneven)).toThrow(InputError);
});

test("LaTeX's own characters are escaped", () => {
  expect(escapeLatex("a_b & 50% <x> \\y (")).toBe("a\\_b \\& 50\\% \\textless{}x\\textgreater{} \\textbackslash{}y (");
});
