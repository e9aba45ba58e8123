import { analyze, type DrawOptions, panelsOf, readScene, type Scene, writeScene } from "dynplane";
import { orbit } from "dynplane/interactive";
import { inspectDraft } from "./inspect-draft.ts";
import type { Channel } from "./protocol.ts";
import { read, show } from "./show.ts";

/** Gives a whole scene for each panel of a file. */
async function open({ contents, name }: { contents: string | Uint8Array; name: string }): Promise<Scene[]> {
  return panelsOf(await readScene(contents, name));
}

/** Gives a figure's file, and reports the share that is done. The encoders load only here. */
async function drawFile(
  { scene, format }: { scene: Scene; format: DrawOptions["format"] },
  { emit }: Channel<number>,
): Promise<Blob> {
  const { draw } = await import("./draw.ts");
  const bytes = await draw(scene, { format, onProgress: (done) => emit(done) });
  return new Blob([bytes as Uint8Array<ArrayBuffer>]);
}

/** What the page asks of its workers. Each task takes its input and a `Channel`. */
export const TASKS = {
  show,
  read,
  inspect: inspectDraft,
  orbit: (input: Parameters<typeof orbit>) => orbit(...input),
  open,
  analyze: (scene: Scene) => analyze(scene),
  writeScene,
  draw: drawFile,
};
