import { dirname, isAbsolute, join } from "node:path";
import { isFigureFile } from "../../figure/formats/scenes/embedded-scene.ts";
import { sceneText } from "../../figure/formats/scenes/scene-text.ts";
import { type Plane, sizedSceneOf } from "../../plane/report.ts";
import { createLayer, type Layer } from "../../scene/layers.ts";
import { readInput } from "./read-input.ts";

export interface OpenedScene extends Layer {
  /** If the file holds the plane as well. */
  readonly plane?: Plane;
}

const isArchive = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3;

/** A scene from YAML or JSON, or from a figure or an .npz file that dynplane wrote. */
export async function openScene(path: string): Promise<OpenedScene> {
  const bytes = readInput(path, (head) => isArchive(head) || isFigureFile(head));
  const stored = isArchive(bytes)
    ? (await import("../../figure/formats/arrays/read-npz.ts")).readNpz(path, bytes)
    : undefined;
  const plane = stored?.label ? stored : undefined;
  const text = stored ? JSON.stringify(plane ? sizedSceneOf(plane) : stored.scene) : sceneText(path, bytes);
  const { SceneFile } = await import("../../scene/scene-file.ts");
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
