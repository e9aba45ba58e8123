import { InputError } from "../../../language/input-error.ts";
import { checkSceneBytes } from "../../../scene/extent.ts";
import { decodeText } from "./decode-text.ts";
import { embeddedScene, isFigureFile } from "./embedded-scene.ts";

/** The YAML or JSON in a scene file, or in a figure that dynplane wrote. */
export function sceneText(name: string, bytes: Uint8Array): string {
  if (isFigureFile(bytes)) {
    const scene = embeddedScene(name, bytes);
    if (scene !== undefined) return withoutLatexLookAlikes(scene);
    const reason = "this picture holds no scene; another program wrote, changed or damaged it, so give the scene file";
    throw new InputError(reason, [], name);
  }
  checkSceneBytes(bytes.length, name);
  return decodeText(name, bytes, "a scene in YAML or JSON");
}

const ESCAPES: Readonly<Record<string, string>> = { b: "\\u0008", t: "\\u0009", f: "\\u000c", r: "\\u000d" };

/** A typed `"\tan"` is refused as a likely slip, but in JSON that dynplane wrote it is a tab. */
const withoutLatexLookAlikes = (json: string): string =>
  json.replace(/\\(.)/g, (typed, letter) => ESCAPES[letter] ?? typed);
