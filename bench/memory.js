// Time and peak memory of the command for one large picture: node bench/memory.js [size] [png|tiff]
import { spawnSync } from "node:child_process";
import { mkdirSync, statSync } from "node:fs";

const [size = "32768", format = "png"] = process.argv.slice(2);
const output = `out/large.${format}`;
const PRINT_PEAK = 'data:text/javascript,process.on("exit", () => console.log(process.resourceUsage().maxRSS))';

mkdirSync("out", { recursive: true });
const began = performance.now();
const args = ["--import", PRINT_PEAK, "dist/cli.js", "render", "-f", "z^3-1", "--size", size, "-o", output];
const { status, stdout } = spawnSync(process.execPath, args, {
  encoding: "utf8",
  stdio: ["ignore", "pipe", "inherit"],
});
if (status !== 0) process.exit(1);

console.log({
  output,
  seconds: Math.round((performance.now() - began) / 100) / 10,
  peakMegabytes: Math.round((Number(stdout.trim().split("\n").at(-1)) * 1024) / 1e6),
  fileMegabytes: Math.round(statSync(output).size / 1e5) / 10,
});
