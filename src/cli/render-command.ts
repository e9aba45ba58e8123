import { extname } from "node:path";
import { paintPlane } from "../figure/paint.ts";
import type { Chunks } from "../formats/bytes.ts";
import { DATA_FORMATS } from "../formats/data.ts";
import { encodePng } from "../formats/png.ts";
import { InputError } from "../language/input-error.ts";
import { nodeCompressor } from "../node/compressor.ts";
import { checkWritable, writeTogether } from "../node/files.ts";
import { render } from "../node.ts";
import type { Plane } from "../plane/report.ts";
import { secondsSince } from "../plane/survey.ts";
import { ProgressBar } from "./progress.ts";
import { withScene } from "./scene-input.ts";
import { describeReport } from "./text.ts";

export interface RenderFlags extends Record<string, unknown> {
  readonly output?: string;
  readonly data?: readonly string[];
  readonly json?: boolean;
}

type Encoder = (plane: Plane) => Chunks;

const FIGURE_FORMATS: Record<string, Encoder> = { ".png": (plane) => encodePng(paintPlane(plane), nodeCompressor) };

function destination(path: string, flag: string, formats: Record<string, Encoder>): { path: string; encode: Encoder } {
  const encode = formats[extname(path).toLowerCase()];
  if (!encode) throw new InputError(`the name "${path}" must end in ${Object.keys(formats).join(" or ")}`, [], flag);
  checkWritable(path, flag);
  return { path, encode };
}

export async function renderCommand(
  scenePath: string | undefined,
  flags: RenderFlags,
  signal: AbortSignal,
): Promise<void> {
  const destinations = [
    ...(flags.output === undefined ? [] : [destination(flags.output, "-o", FIGURE_FORMATS)]),
    ...(flags.data ?? []).map((path) => destination(path, "--data", DATA_FORMATS)),
  ];
  const bar = new ProgressBar();
  const plane = await withScene(scenePath, flags, (scene) => render(scene, { signal, onProgress: bar.update })).finally(
    () => bar.clear(),
  );

  const began = performance.now();
  await writeTogether(
    destinations.map(({ path, encode }) => ({ path, contents: encode(plane) })),
    signal,
  );
  const report = { ...plane.report, seconds: { ...plane.report.seconds, write: secondsSince(began) } };

  for (const warning of report.warnings) console.error(`warning: ${warning}`);
  const written = destinations.length
    ? `Wrote ${destinations.map(({ path }) => path).join(", ")}`
    : "Add -o FILE.png to draw it.";
  console.log(flags.json ? JSON.stringify(report, null, 2) : `${describeReport(report)}\n\n${written}`);
}
