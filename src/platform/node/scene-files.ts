import { dirname, isAbsolute, join } from "node:path";
import { isFigureFile } from "../../figure/formats/scenes/embedded-scene.ts";
import { sceneText } from "../../figure/formats/scenes/scene-text.ts";
import { type Plane, sizedSceneOf } from "../../plane/report.ts";
import { createLayer, type Layer } from "../../scene/layers.ts";
import { readInput } from "./read-input.ts";

export interface OpenedScene extends Layer {
  /** An .npz file holds the plane as well. */
  readonly plane?: Plane;
}

const ZIP_SIGNATURE = [0x50, 0x4b, 0x03];

const isArchive = (bytes: Uint8Array): boolean => ZIP_SIGNATURE.every((byte, k) => bytes[k] === byte);

/** A scene from YAML or JSON, or from a figure or an .npz file that dynplane wrote. */
export async function openScene(path: string): Promise<OpenedScene> {
  const { text, plane } = await readSceneText(path);
  const { SceneFile } = await import("../../scene/scene-file.ts");
  const file = new SceneFile(path, text);
  return { ...createLayer(file.value, (error) => file.locate(error)), plane };
}

async function readSceneText(path: string): Promise<{ text: string; plane?: Plane }> {
  const bytes = readInput(path, (head) => isArchive(head) || isFigureFile(head));
  if (!isArchive(bytes)) return { text: sceneText(path, bytes) };
  const { readNpz } = await import("../../figure/formats/arrays/read-npz.ts");
  const stored = readNpz(path, bytes);
  if (!stored.label) return { text: JSON.stringify(stored.scene) };
  return { text: JSON.stringify(sizedSceneOf(stored)), plane: stored };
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
