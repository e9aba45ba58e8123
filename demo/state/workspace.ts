import type { FigureKeys, Scene } from "dynplane";
import type { ParameterValue } from "../params.ts";

export type MethodKeys = Pick<Scene, "method" | "steps" | "params">;

/** All that the address holds. */
export interface Workspace {
  readonly scene: Scene;
  /** A second method, drawn beside the first in the same view. */
  readonly compare?: MethodKeys;
  /** The view and the orbits of the dynamical plane beside a picture with a parameter on an axis. */
  readonly linked?: Scene;
  /** Whether the iteration limit rises above the scene's as the view narrows. */
  readonly deepens: boolean;
}

export const WELCOME: Workspace = { scene: { f: "z^3 - 1" }, deepens: true };

export const NO_VIEW = { x: undefined, y: undefined, center: undefined, width: undefined } satisfies Scene;

export const viewKeysOf = ({ x, y, center, width }: Scene): Scene => ({ x, y, center, width });

export const hasView = (scene: Scene): boolean => Object.values(viewKeysOf(scene)).some((key) => key !== undefined);

export const isSameView = (a: Scene = {}, b: Scene = {}): boolean =>
  JSON.stringify(viewKeysOf(a)) === JSON.stringify(viewKeysOf(b));

/** A copy without undefined keys and without an empty `params` or `figure`, at any depth. */
export function tidied<T extends object>(keys: T): T {
  const isEmpty = (key: string, value: unknown): boolean =>
    ["params", "figure"].includes(key) && typeof value === "object" && Object.keys(Object(value)).length === 0;
  return JSON.parse(JSON.stringify(keys, (key, value) => (isEmpty(key, value) ? undefined : value)));
}

/** Equal scenes have equal texts, in whatever order their keys were set. */
export function sceneText(scene: Scene): string {
  const entries = Object.entries(tidied(scene));
  return JSON.stringify(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
}

export const figureOf = ({ figure }: Scene): FigureKeys => (typeof figure === "object" && figure ? figure : {});

export const withScene = (workspace: Workspace, keys: Scene): Workspace => ({
  ...workspace,
  scene: { ...workspace.scene, ...keys },
});

export const withLinked = (workspace: Workspace, keys: Scene): Workspace => ({
  ...workspace,
  linked: { ...workspace.linked, ...keys },
});

export const withFigure = (workspace: Workspace, keys: FigureKeys): Workspace =>
  withScene(workspace, { figure: { ...figureOf(workspace.scene), ...keys } });

export const withLinkedFigure = (workspace: Workspace, keys: FigureKeys): Workspace =>
  withLinked(workspace, { figure: { ...figureOf(workspace.linked ?? {}), ...keys } });

/** The keys that go with one kind or some, and so not along to another. */
export const NO_KIND = {
  kind: undefined,
  attractors: undefined,
  vary: undefined,
  critical: undefined,
  strange: undefined,
  branch: undefined,
  seeds: undefined,
  spread: undefined,
  skip: undefined,
  highlight: undefined,
  lyapunov: undefined,
  logarithmic: undefined,
} satisfies Scene;

/** Pane 0 has the scene's own method, and pane 1 the one that it is compared with. */
export const methodOf = (workspace: Workspace, pane: number): MethodKeys =>
  pane === 0 ? workspace.scene : (workspace.compare ?? {});

export const withMethod = (workspace: Workspace, pane: number, keys: MethodKeys): Workspace =>
  pane === 0 ? withScene(workspace, keys) : { ...workspace, compare: { ...workspace.compare, ...keys } };

export function withParameter(workspace: Workspace, pane: number, name: string, value: ParameterValue): Workspace {
  const { params } = methodOf(workspace, pane);
  return withMethod(workspace, pane, { params: { ...params, [name]: value } });
}
