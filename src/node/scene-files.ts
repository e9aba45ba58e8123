import { dirname, isAbsolute, join } from "node:path";
import { sceneText } from "../formats/scene-text.ts";
import { InputError } from "../language/input-error.ts";
import { type Plane, sizedSceneOf } from "../plane/report.ts";
import { createLayer, type Layer } from "../scene/layers.ts";
import { readInput } from "./files.ts";

export interface OpenedScene extends Layer {
  /** If the file holds the plane as well. */
  readonly plane?: Plane;
}

/** A scene from YAML or JSON, or from a figure or an .npz file that dynplane wrote. */
export async function openScene(path: string): Promise<OpenedScene> {
  const bytes = readInput(path);
  const stored = bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 ? await readPlane(path, bytes) : undefined;
  const plane = stored?.label ? stored : undefined;
  const text = stored ? JSON.stringify(plane ? sizedSceneOf(plane) : stored.scene) : sceneText(path, bytes);
  const { SceneFile } = await import("../scene/scene-file.ts");
  const file = new SceneFile(path, text);
  return { ...createLayer(file.value, (error) => file.locate(error)), plane };
}

/** Opens the files that a scene names as its panels, which lie relative to it. A sweep asks for each many times. */
export function panelOpener(scenePath: string): (name: string) => Promise<Layer> {
  const opened = new Map<string, Promise<Layer>>();
  return (name) => {
    const layer = opened.get(name) ?? openScene(isAbsolute(name) ? name : join(dirname(scenePath), name));
    opened.set(name, layer);
    return layer;
  };
}

async function readPlane(
  path: string,
  bytes: Uint8Array,
): Promise<Plane | { scene: Plane["scene"]; label?: undefined }> {
  const { readNpz } = await import("../formats/data.ts");
  try {
    return readNpz(bytes);
  } catch {
    throw new InputError("this archive is not as dynplane wrote it; give the scene file instead", [], path);
  }
}
