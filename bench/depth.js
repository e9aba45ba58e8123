// Seconds for a whole render of a basin boundary, by the width of the view: node bench/depth.js [size]
import { readFileSync } from "node:fs";
import { render } from "../dist/node.js";

const size = Number(process.argv[2] ?? 500);
const { views } = JSON.parse(readFileSync(new URL("../test/fixtures/deep-views.json", import.meta.url), "utf8"));
const JOBS = views.map(({ scene }) => scene).filter(({ f, width }) => typeof f === "string" && width === "1e-50");

const rows = [];
for (const width of ["1e-7", "1e-15", "1e-27", "1e-50"]) {
  const row = { width };
  for (const scene of JOBS) {
    const began = performance.now();
    const { precision, seconds } = (await render({ ...scene, width, size })).report;
    const whole = (performance.now() - began) / 1000;
    row[scene.method ?? "newton"] = `${whole.toFixed(1)} / ${seconds.compute.toFixed(2)} ${precision}`;
  }
  rows.push(row);
}
console.table(rows);
