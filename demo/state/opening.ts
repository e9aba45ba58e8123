import { signal } from "@preact/signals";
import type { Scene } from "dynplane";
import { kindOf } from "../kinds.ts";
import { isPlainName, paramsWhere } from "../params.ts";
import { reader } from "../worker/client.ts";
import { faultOf } from "../worker/protocol.ts";
import { announce, announcement, edit, load } from "./store.ts";
import { figureOf, hasView, type MethodKeys, sceneText, type Workspace, withFigure } from "./workspace.ts";

interface Panels {
  readonly scenes: readonly Scene[];
  /** The index of the one on the screen. */
  readonly chosen: number;
}

/** The figure that was opened last, if it has several panels. */
export const figurePanels = signal<Panels | undefined>(undefined);

const withoutTitle = (scene: Scene): Scene => ({ ...scene, figure: { ...figureOf(scene), title: undefined } });

/** Panels that differ only in their methods and titles have the same text. */
function textWithoutMethod(scene: Scene): string {
  // The scene has not been parsed yet, so a name counts as the problem's wherever it might be.
  const mayBeInProblem = (key: string): boolean => !isPlainName(key) || String(scene.f).includes(key);
  const params = paramsWhere(scene.params, mayBeInProblem);
  return sceneText({ ...withoutTitle(scene), method: undefined, steps: undefined, params });
}

/** The second method, if there are two panels that differ in nothing but their methods. */
function comparedMethod(scenes: readonly Scene[]): MethodKeys | undefined {
  if (scenes.length !== 2) return undefined;
  const [first, second] = scenes;
  if (first.map || !kindOf(first).opensAsComparison) return undefined;
  if (textWithoutMethod(first) !== textWithoutMethod(second)) return undefined;
  return { method: second.method, steps: second.steps, params: second.params };
}

export function openPanels(scenes: readonly Scene[], chosen = 0): Promise<void> {
  const compare = comparedMethod(scenes);
  figurePanels.value = scenes.length > 1 && !compare ? { scenes, chosen } : undefined;
  const scene = compare ? withoutTitle(scenes[0]) : scenes[chosen];
  // A limit or a view that the scene gives is part of the picture that it stands for.
  const deepens = scene.maxIter === undefined && !hasView(scene);
  return load({ scene, compare, deepens });
}

/** Changes the problem or the method, after which the figure that was opened, and its title, do not apply. */
export function rewrite(change: (workspace: Workspace) => Workspace): Promise<void> {
  figurePanels.value = undefined;
  return edit((workspace) => {
    const untitled = figureOf(workspace.scene).title ? withFigure(workspace, { title: undefined }) : workspace;
    return change(untitled);
  });
}

/** What is on the screen stays if the file is no scene. */
export async function openContents(contents: string | Promise<ArrayBuffer>, name: string, panel = 0): Promise<void> {
  try {
    const read = typeof contents === "string" ? contents : new Uint8Array(await contents);
    const scenes = await reader.call("open", { contents: read, name });
    announcement.value = undefined;
    await openPanels(scenes, panel);
  } catch (error) {
    announce(faultOf(error).message);
  }
}

export const openFile = (file: File): Promise<void> => openContents(file.arrayBuffer(), file.name);
