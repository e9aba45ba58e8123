import { openScene } from "../../src/platform/node/scene-files.ts";
import { compose } from "../../src/scene/layers.ts";

/** The scene of one panel of a file in examples/. */
export async function examplePanel({ scene, panel }) {
  return (await compose(await openScene(`examples/${scene}`), [])).planes[panel].scene;
}
