// Draws three of the papers' figures into out/.
import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const planes = { mcct: "mcct/fig3.yaml", actv: "actv/fig11.yaml", "fractional-newton": "caputo/fig19.yaml" };

mkdirSync(join(root, "out"), { recursive: true });
for (const [name, scene] of Object.entries(planes)) {
  console.log(`\nexamples/${scene}`);
  const args = [
    "render",
    join(root, "examples", scene),
    "--size",
    "800",
    "--dpi",
    "300",
    "-o",
    join(root, "out", `${name}.png`),
  ];
  execFileSync(process.execPath, [join(root, "dist/cli.js"), ...args], { stdio: "inherit" });
}
console.log(`\nThe pictures are in ${join(root, "out")}`);
