import { expect, test } from "vitest";
import { render } from "../../src/node.ts";
import { workspace } from "../support/cli.ts";
import { findPython } from "../support/programs.js";

const NEWTON_IN_NUMPY = `
import json, numpy as np
n, limit = 512, 12
z = np.linspace(-2, 2, n)[None, :] + 1j * np.linspace(-2, 2, n)[:, None]
label, count = np.full((n, n), -1), np.full((n, n), limit)
for k in range(1, limit + 1):
    z = z - (z**3 - 1) / (3 * z**2)
    for root in range(3):
        hit = (label < 0) & (abs(z - np.exp(2j * np.pi * root / 3)) < 1e-3)
        label[hit], count[hit] = root, k

def boxes(a, side):
    m = n // side
    return a[: m * side, : m * side].reshape(m, side, m, side).swapaxes(1, 2).reshape(m * m, -1)

p = np.stack([(boxes(label, 5) == value).mean(axis=1) for value in range(-1, 3)])
entropy = -(p * np.log(np.where(p > 0, p, 1))).sum(axis=0)
edge = (np.diff(label, axis=0, append=label[-1:]) != 0) | (np.diff(label, axis=1, append=label[:, -1:]) != 0)
sides = np.array([2, 4, 8, 16, 32])
dimension = np.polyfit(-np.log(sides), np.log([boxes(edge, side).any(axis=1).sum() for side in sides]), 1)[0]
print(json.dumps(dict(converged=(label >= 0).mean(), meanIterations=count[label >= 0].mean(), meanIterationsAll=count.mean(),
    basinEntropy=entropy.mean(), boundaryEntropy=entropy[entropy > 0].mean(), boxDimension=dimension)))
`;

test("the statistics of Newton's method on z^3 - 1 are NumPy's", async () => {
  const expected = JSON.parse(workspace().run(findPython(), ["-c", NEWTON_IN_NUMPY]).stdout);
  const { report } = await render({ f: "z^3 - 1", size: 512, maxIter: 12, precision: "f64" });
  expect(Object.keys(expected)).toHaveLength(6);
  for (const [name, value] of Object.entries(expected)) expect(report[name], name).toBeCloseTo(value, 9);
});
