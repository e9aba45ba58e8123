import { signal } from "@preact/signals";
import type { Scene } from "dynplane";
import { reader } from "../worker/client.ts";
import { faultOf } from "../worker/protocol.ts";
import { announce, announcement, edit, load } from "./store.ts";
import { figureOf, type MethodKeys, sceneText, viewKeysOf, type Workspace, withFigure } from "./workspace.ts";

/** The figure that was opened last, if it has several panels, and the one that was chosen of them. */
export const figurePanels = signal<{ readonly scenes: readonly Scene[]; readonly chosen: number } | undefined>(
  undefined,
);

/** Two panels that differ in nothing but their methods, as one scene and a second method. */
function asComparison([first, second, ...more]: readonly Scene[]): MethodKeys | undefined {
  if (!second || more.length > 0 || first.map || (first.kind ?? "basins") !== "basins") return undefined;
  const rest = (scene: Scene): string => {
    const inProblem = Object.entries(scene.params ?? {}).filter(
      ([name]) => !/^\w+$/.test(name) || String(scene.f).includes(name),
    );
    const figure = { ...figureOf(scene), title: undefined };
    return sceneText({ ...scene, method: undefined, steps: undefined, params: Object.fromEntries(inProblem), figure });
  };
  return rest(first) === rest(second)
    ? { method: second.method, steps: second.steps, params: second.params }
    : undefined;
}

export function openPanels(scenes: readonly Scene[], chosen = 0): Promise<void> {
  const compare = asComparison(scenes);
  figurePanels.value = scenes.length > 1 && !compare ? { scenes, chosen } : undefined;
  const scene = compare ? { ...scenes[0], figure: { ...figureOf(scenes[0]), title: undefined } } : scenes[chosen];
  // A limit or a view that the scene gives is part of the picture that it stands for.
  const isOpenEnded = [scene.maxIter, ...Object.values(viewKeysOf(scene))].every((value) => value === undefined);
  return load({ scene, compare, deepens: isOpenEnded });
}

/** For a change of problem or method, after which the figure that was opened, and its title, no longer apply. */
export function rewrite(change: (workspace: Workspace) => Workspace): Promise<void> {
  figurePanels.value = undefined;
  return edit((workspace) =>
    change(figureOf(workspace.scene).title ? withFigure(workspace, { title: undefined }) : workspace),
  );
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
