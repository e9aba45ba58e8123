import { checkScene } from "../scene/check.ts";
import { compose, createLayer } from "../scene/layers.ts";
import type { Scene } from "../scene/scene.ts";
import { SCENE_KEYS } from "../scene/schema.ts";
import { sceneText } from "./formats/scenes/scene-text.ts";
import { withBranches } from "./planes/branches.ts";

/** The scene in YAML or JSON, or in a figure that dynplane wrote. Messages call the file by `name`. */
export async function readScene(contents: string | Uint8Array, name = "scene"): Promise<Scene> {
  const { SceneFile } = await import("../scene/scene-file.ts");
  const file = new SceneFile(name, typeof contents === "string" ? contents : sceneText(name, contents));
  return createLayer(file.value, (error) => file.locate(error)).scene;
}

/** Without quotes, reading would take these for a word processor's doing, or for indentation. */
const NEEDS_QUOTES = /[“„‘‚]|(?! )\p{Zs}|^\s/u;

/** Writes YAML, with the keys in the manual's order. */
export async function writeScene(scene: Scene): Promise<string> {
  const { Document, isScalar, visit } = await import("yaml");
  const checked = checkScene(scene);
  const ordered = Object.fromEntries(SCENE_KEYS.map((key) => [key, checked[key]]));
  const document = new Document(ordered, { aliasDuplicateObjects: false });
  visit(document, {
    Scalar(_, scalar) {
      if (NEEDS_QUOTES.test(String(scalar.value))) scalar.type = "QUOTE_DOUBLE";
    },
    Seq(_, list) {
      list.flow = list.items.every((item) => isScalar(item) && !String(item.value).includes("\n"));
    },
  });
  return document.toString({ lineWidth: 0, doubleQuotedAsJSON: true, flowCollectionPadding: false });
}

/** A whole scene for each panel of a figure, or for its one plane. */
export async function panelsOf(scene: Scene): Promise<Scene[]> {
  const composition = await compose(createLayer(scene), []);
  const { planes } = await withBranches(composition);
  return planes.map((plane) => plane.scene);
}
