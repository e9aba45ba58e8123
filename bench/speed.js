// Warm speed of whole renders, in megapixels a second: node bench/speed.js [size]
import { devices, render } from "../dist/node.js";

const size = Number(process.argv[2] ?? 2048);
const square = (half) => ({ x: [-half, half], y: [-half, half], size });
const JOBS = {
  newton: { f: "z^3 - 1", ...square(2) },
  actv: { f: ["x1^2 - 1", "x2^2 - 1"], method: "actv", params: { alpha: -73 }, maxIter: 100, ...square(30) },
  fnm: { f: "z^5 - 1", method: "fnm", maxIter: 20, ...square(2) },
};
const [WARM_UPS, RUNS] = [2, 5];

const rate = (seconds) => Number((size ** 2 / 1e6 / seconds.toSorted((a, b) => a - b)[RUNS >> 1]).toPrecision(3));

const rows = [];
for (const { backend, precisions, available } of await devices()) {
  if (!available || backend === "reference") continue;
  for (const precision of precisions.filter((name) => name === "f32" || name === "f64")) {
    for (const [job, scene] of Object.entries(JOBS)) {
      const runs = [];
      for (let run = 0; run < WARM_UPS + RUNS; run++) {
        const began = performance.now();
        const { report } = await render({ ...scene, backend, precision });
        if (run >= WARM_UPS) runs.push({ whole: (performance.now() - began) / 1000, ...report });
      }
      const [whole, compute] = [runs.map((run) => run.whole), runs.map((run) => run.seconds.compute)].map(rate);
      rows.push({ job, backend, precision, whole, compute, agreement: runs[0].agreement });
    }
  }
}
console.table(rows);
