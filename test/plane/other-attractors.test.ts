import { expect, test } from "vitest";
import { draw, orbit, render } from "../../src/node.ts";
import { decodePng } from "../support/png.ts";
import { SLOW } from "../support/slow.ts";

const ACTV = { f: ["x1^2 - 1", "x2^2 - 1"], method: "actv", maxIter: 100, attractors: "all", size: 60 };
const sharesOf = ({ attractors }, type) =>
  attractors.filter((one) => one.type === type).reduce((sum, { share }) => sum + share, 0);

test("the basin of Newton's cycle 0, 1 gets a label, and the roots keep theirs", async () => {
  const scene = { f: "z^3 - 2z + 2", x: [-0.4, 1.3], y: [-0.3, 0.3], size: [90, 30] };
  const [plain, all] = [await render(scene), await render({ ...scene, attractors: "all" })];
  expect(all.report.attractors[3]).toMatchObject({
    type: "cycle",
    period: 2,
    points: [
      [0, 0],
      [expect.closeTo(1, 12), 0],
    ],
    meanIterations: null,
  });
  expect(all.report.converged).toBe(plain.report.converged);
  const endsInCycle = (re, im) => {
    let [x, y] = [re, im];
    for (let k = 0; k < 500; k++) {
      const [u, v] = [x * x - y * y, 2 * x * y];
      const [a, b, c, d] = [2 * (u * x - v * y) - 2, 2 * (u * y + v * x), 3 * u - 2, 3 * v];
      [x, y] = [(a * c + b * d) / (c * c + d * d), (b * c - a * d) / (c * c + d * d)];
    }
    return Math.min(Math.hypot(x, y), Math.hypot(x - 1, y)) < 1e-9;
  };
  const expected = [...all.y].flatMap((y) => [...all.x].map((x) => endsInCycle(x, y)));
  expect(expected).toContain(true);
  expect([...all.label]).toEqual(expected.map((isIn, k) => (isIn ? 3 : plain.label[k])));
  expect((await orbit({ ...scene, attractors: "all" }, [0.01, 0])).attractor.period).toBe(2);
});

test("MCCT at alpha = 200 has strange fixed points at 3.805182i and its negative", async () => {
  const { report } = await render({
    f: "z^2 - 1",
    method: "mcct",
    params: { alpha: 200 },
    attractors: "all",
    x: [-6, 6],
    size: 40,
  });
  const strange = report.attractors.filter(({ type }) => type === "fixed");
  expect(strange.map(({ points }) => Math.abs(points[0][1]))).toEqual([
    expect.closeTo(3.805182, 5),
    expect.closeTo(3.805182, 5),
  ]);
  expect(strange[0].share).toBe(strange[1].share);
  expect(strange[0].share).toBeGreaterThan(0.05);
});

// The black shares of figures 13 and 12 of Algorithms 16(3), 163 (2023), recomputed at 500 x 500 by a program that
// is not in this repository.
test.each([
  [-73, 30, "cycle", 0.7379],
  [-73.25, 40, "chaotic", 0.7127],
])("ACTV at alpha = %d leaves nothing black", SLOW, async (alpha, half, type, share) => {
  const { report } = await render({ ...ACTV, params: { alpha }, x: [-half, half], size: 200 });
  expect(Math.abs(sharesOf(report, type) - share)).toBeLessThan(0.03);
  expect(report.converged + sharesOf(report, type)).toBeGreaterThan(0.999);
});

test("the basins of a cycle and of its mirror image are told apart", SLOW, async () => {
  const { label, report } = await render({
    ...ACTV,
    f: "x^2 - 1",
    params: { alpha: -73 },
    x: [-17.976861, 17.976861],
    y: [-1, 1],
    size: [2, 1],
  });
  const holds = (index, x) => report.attractors[index].points.some((point) => Math.abs(point[0] - x) < 1e-5);
  expect([holds(label[0], -17.976861), holds(label[1], 17.976861), label[0] === label[1]]).toEqual([true, true, false]);
});

test("an orbit that is only slow to reach a root stays black", async () => {
  const { report } = await render({
    f: "z^3 - 2z + 2",
    attractors: "all",
    x: [1e5, 2e5],
    y: [1e4, 2e4],
    maxIter: 10,
    size: 10,
  });
  expect(report.outcomes.limit).toBe(1);
});

test("with a list of roots that orbits complete, the other attractors come last", async () => {
  const { label, report } = await render({ f: "(z^3 - 2z + 2) exp(z/1000)", attractors: "all", x: [-2, 2], size: 41 });
  expect(report.attractors.map(({ type }) => type)).toEqual(["root", "root", "root", "cycle"]);
  expect(label[20 * 41 + 20]).toBe(3);
  expect(report.warnings.join()).toContain("may be incomplete");
});

test("markers and orbits come from the analysis", async () => {
  const scene = { f: "z^3 - 2z + 2", x: [-2, 2], size: 401 };
  const isMarked = async (figure, points) => {
    const { at } = decodePng(await draw({ ...scene, figure }));
    return points.map(([x, y]) => at(Math.round(200 + 100 * x), Math.round(200 - 100 * y))[0] > 250);
  };
  // The free critical point, the other point of its cycle, a root, and the way between the first two.
  const points = [
    [0, 0],
    [1, 0],
    [-1.769, 0],
    [0.5, 0],
  ];
  expect(await isMarked({ markers: "critical" }, points)).toEqual([true, false, true, false]);
  expect(await isMarked({ markers: "fixed" }, points)).toEqual([false, false, true, false]);
  expect(await isMarked({ markers: "attractors" }, points)).toEqual([true, true, true, false]);
  expect(await isMarked({ orbits: ["critical"] }, points)).toEqual([true, true, false, true]);
});
