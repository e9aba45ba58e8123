import { InputError } from "../language/input-error.ts";
import { checkSceneBytes } from "../scene/extent.ts";
import { decodeText } from "./decode-text.ts";
import { embeddedScene, isFigureFile } from "./embedded-scene.ts";

/** The YAML or JSON in a scene file, or in a figure that dynplane wrote. */
export function sceneText(name: string, bytes: Uint8Array): string {
  if (isFigureFile(bytes)) {
    const scene = embeddedScene(bytes);
    if (scene !== undefined) return scene;
    const reason = "this picture holds no scene; another program wrote, changed or damaged it, so give the scene file";
    throw new InputError(reason, [], name);
  }
  checkSceneBytes(bytes.length, name);
  return decodeText(name, bytes, "a scene in YAML or JSON");
}
