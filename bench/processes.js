// Whole processes, from the command to the finished PNG.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { buildEarlierRelease, EARLIER_RELEASE } from "./earlier-release.js";
import { pythonWithNumba, sourceOf } from "./peers/programs.js";
import { race, timed } from "./race.js";

const PRINT_PEAK = 'data:text/javascript,process.on("exit", () => console.log(process.resourceUsage().maxRSS))';
const COMPARE_PICTURES = `import sys, numpy
from PIL import Image
Image.MAX_IMAGE_PIXELS = None
a, b = (numpy.asarray(Image.open(path).convert("RGB"))[::4, ::4].reshape(-1, 3).astype(int) for path in sys.argv[1:])
# Each colour of one picture has to stand for one colour of the other.
pairs, pixels = numpy.unique((a @ [1, 256, 65536]) << 24 | (b @ [1, 256, 65536]), return_counts=True)
print(sum(pixels[pairs >> 24 == colour].max() for colour in numpy.unique(pairs >> 24)) / len(a))`;

// Node would read these certificates at every start, which would flatter the ratio to an empty run.
const { NODE_EXTRA_CA_CERTS: _certificates, ...env } = process.env;

const ROOT = sourceOf("../..");

function output(command, args, options) {
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: "utf8", env, ...options });
  if (status !== 0) throw new Error(`${command} failed: ${stderr}`);
  return stdout.trim().split("\n").at(-1);
}

const running = (command, args) => ({ seconds: () => timed(() => output(command, args)) });
const megabytes = (bytes) => `${(bytes / 1e6).toPrecision(3)} MB`;

/** Each run has an empty cache and an empty output folder. */
function drawingGallery(cli, folder) {
  return {
    async seconds() {
      const own = mkdtempSync(join(folder, "gallery-"));
      const args = [cli, "batch", "examples", "--format", "png,pdf", "--out", join(own, "out")];
      const options = { cwd: ROOT, env: { ...env, DYNPLANE_CACHE: join(own, "cache") } };
      const seconds = await timed(() => output(process.execPath, args, options));
      rmSync(own, { recursive: true });
      return seconds;
    },
  };
}

export function createHeats(folder) {
  const [picture, theirs] = ["ours.png", "theirs.png"].map((name) => join(folder, name));
  const cli = sourceOf("../../dist/cli.js");
  const offCentre = (size) => [-2, 2].map((end) => end + 4 / (3 * size)).join();
  const command = (f, size, ...more) => [
    ...[cli, "render", "-f", f, "-x", offCentre(size), "-y", offCentre(size)],
    ...["--size", String(size), "-o", picture, ...more],
  ];
  function exporting(size) {
    let peak = 0;
    const contender = {
      seconds: () =>
        timed(() => {
          peak = Math.max(peak, output(process.execPath, ["--import", PRINT_PEAK, ...command("z^3-1", size)]));
          contender.note = `${megabytes(1024 * peak)} of memory, a file of ${megabytes(statSync(picture).size)}`;
        }),
    };
    return contender;
  }
  async function rows(contenders, plan, more) {
    const seconds = await race(contenders, plan);
    return Object.entries(contenders).map(([name, { note }]) => ({
      name,
      note,
      seconds: seconds[name],
      ...more[name],
    }));
  }
  const few = ({ runs }) => ({ warmUps: 0, runs: Math.min(runs, 3) });

  const heats = {
    async "8192² PNG"(plan) {
      const python = pythonWithNumba();
      const peer = running(python, [sourceOf("planes.py"), "8192", theirs]);
      const found = await rows({ dynplane: exporting(8192), "numba and Pillow": peer }, few(plan), {});
      // The pictures are compared on the peer's own view.
      output(process.execPath, command("z^3-1", 8192, "-x", "-2,2", "-y", "-2,2"));
      const alike = Number(output(python, ["-c", COMPARE_PICTURES, picture, theirs]));
      if (alike < 0.99) throw new Error(`Pillow drew another picture: ${alike} of it is alike`);
      return [found[0], { ...found[1], alike, least: 4.5, note: `a file of ${megabytes(statSync(theirs).size)}` }];
    },
    "400² MCCT PNG": ({ runs }) =>
      rows(
        {
          dynplane: running(process.execPath, command("z^4-1", 400, "-m", "mcct")),
          "node -e 0": running(process.execPath, ["-e", "0"]),
        },
        { warmUps: 1, runs: 2 * runs + 1 },
        { "node -e 0": { least: 1 / 6 } },
      ),
    gallery: (plan) =>
      rows(
        {
          dynplane: drawingGallery(cli, folder),
          [`release ${EARLIER_RELEASE}`]: drawingGallery(join(buildEarlierRelease(folder), "cli.js"), folder),
        },
        few(plan),
        { [`release ${EARLIER_RELEASE}`]: { least: 2 } },
      ),
    "25906² PNG": (plan) =>
      rows({ dynplane: exporting(25906), "a tenth of it": exporting(8192) }, few(plan), {
        "a tenth of it": { least: 1 / 11 },
      }),
  };
  return { heats: Object.entries(heats).map(([name, run]) => ({ name, run })), close() {} };
}
