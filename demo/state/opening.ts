import { signal } from "@preact/signals";
import type { Scene } from "dynplane";
import { reader } from "../worker/client.ts";
import { faultOf } from "../worker/protocol.ts";
import { announce, announcement, load } from "./store.ts";
import { viewKeysOf } from "./workspace.ts";

/** The figure that was opened last, if it has several panels, and the one that was chosen of them. */
export const figurePanels = signal<{ readonly scenes: readonly Scene[]; readonly chosen: number } | undefined>(
  undefined,
);

export function openPanels(scenes: readonly Scene[], chosen = 0): Promise<void> {
  figurePanels.value = scenes.length > 1 ? { scenes, chosen } : undefined;
  const scene = scenes[chosen];
  // A limit or a view that the scene gives is part of the picture that it stands for.
  const isOpenEnded = [scene.maxIter, ...Object.values(viewKeysOf(scene))].every((value) => value === undefined);
  return load({ scene, deepens: isOpenEnded });
}

/** What is on the screen stays if the file is no scene. */
export async function openContents(contents: string | Promise<ArrayBuffer>, name: string): Promise<void> {
  try {
    const read = typeof contents === "string" ? contents : new Uint8Array(await contents);
    const scenes = await reader.call("open", { contents: read, name });
    announcement.value = undefined;
    await openPanels(scenes);
  } catch (error) {
    announce(faultOf(error).message);
  }
}

export const openFile = (file: File): Promise<void> => openContents(file.arrayBuffer(), file.name);
