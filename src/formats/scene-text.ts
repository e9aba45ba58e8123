import { InputError } from "../language/input-error.ts";
import { embeddedScene, isFigureFile } from "./embedded-scene.ts";

/** The YAML or JSON in a scene file, or in a figure that dynplane wrote. */
export function sceneText(name: string, bytes: Uint8Array): string {
  if (isFigureFile(bytes)) {
    const scene = embeddedScene(bytes);
    if (scene !== undefined) return scene;
    const reason = "this picture holds no scene; another program wrote, changed or damaged it, so give the scene file";
    throw new InputError(reason, [], name);
  }
  return decodeText(name, bytes, "a scene in YAML or JSON");
}

/** UTF-8, or the UTF-16 that Windows PowerShell writes. */
export function decodeText(name: string, bytes: Uint8Array, what: string): string {
  const encoding = { 65534: "utf-16le", 65279: "utf-16be" }[bytes[0] * 256 + bytes[1]] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new InputError(`this is not ${what}; if it is text, save it as UTF-8`, [], name);
  }
}
