import { batch, signal } from "@preact/signals";
import type { Scene } from "dynplane";
import { type Frame, frameOf, keysOf } from "../plane/frame.ts";
import { reader } from "../worker/client.ts";
import type { Fault } from "../worker/protocol.ts";
import type { Understood } from "../worker/tasks.ts";
import { linkedScene } from "./link.ts";
import { NO_VIEW, tidied, viewKeysOf, WELCOME, type Workspace, withLinked, withScene } from "./workspace.ts";

export interface Settled {
  readonly workspace: Workspace;
  /** One for each method, or a picture and its linked plane. Their views may be out of date, since the frames count. */
  readonly panes: readonly Understood[];
  readonly frame: Frame;
  /** If the second pane is a linked plane, which has a view of its own. */
  readonly linkedFrame?: Frame;
}

export const isLinked = (state: Settled | undefined, pane: number): boolean =>
  pane === 1 && state?.linkedFrame !== undefined;
export const comparesMethods = (state: Settled | undefined): boolean =>
  state?.panes.length === 2 && !isLinked(state, 1);
export const frameIn = (state: Settled, pane: number): Frame => (pane === 1 && state.linkedFrame) || state.frame;

/** What the controls show, right or wrong. */
export const draft = signal<Workspace>(WELCOME);
/** The last draft without a mistake, which is what is drawn. */
export const settled = signal<Settled | undefined>(undefined);
export const mistake = signal<(Fault & { readonly pane: number }) | undefined>(undefined);
/** About a file or an address, as opposed to a control. */
export const announcement = signal<string | undefined>(undefined);

/** The view that "reset" goes back to. */
let home: Scene = NO_VIEW;
let checking: Promise<void> | undefined;
let isStale = false;

export function announce(text: string): void {
  announcement.value = text;
}

/** Resolves when the draft has been checked. */
export function edit(change: (workspace: Workspace) => Workspace): Promise<void> {
  draft.value = change(draft.value);
  isStale = true;
  checking ??= (async () => {
    while (isStale) await check();
    checking = undefined;
  })();
  return checking;
}

export function load(workspace: Workspace, isHome = true): Promise<void> {
  // An address that was reloaded in the depths has no other way back up.
  if (isHome) home = workspace.deepens ? NO_VIEW : viewKeysOf(workspace.scene);
  return edit(() => workspace);
}

/** To the view that was opened, and from there to one that fits the roots. */
export function resetView(pane = 0): void {
  if (isLinked(settled.value, pane)) return void edit((workspace) => withLinked(workspace, NO_VIEW));
  const isAtHome = viewText(draft.value.scene) === viewText(home);
  void edit((workspace) => withScene(workspace, isAtHome ? NO_VIEW : home));
}

/** At once, since no check can fail. */
export function move(change: (frame: Frame) => Frame, pane = 0): void {
  const before = settled.value;
  if (!before) return;
  const frame = change(frameIn(before, pane));
  const keys = { ...NO_VIEW, ...keysOf(frame, before.panes[isLinked(before, pane) ? 1 : 0].inspection.size) };
  batch(() => {
    if (isLinked(before, pane)) {
      draft.value = withLinked(draft.value, keys);
      settled.value = { ...before, linkedFrame: frame, workspace: withLinked(before.workspace, keys) };
      return;
    }
    draft.value = withScene(draft.value, keys);
    settled.value = { ...before, frame, workspace: withScene(before.workspace, keys) };
    if (mistake.value && mistake.value.path[0] in NO_VIEW) void edit((workspace) => workspace);
  });
}

const viewText = (scene: Scene): string => JSON.stringify(viewKeysOf(scene));

async function check(): Promise<void> {
  isStale = false;
  const { scene, linked, deepens } = draft.value;
  let { compare } = draft.value;
  const panes: Understood[] = [];
  try {
    panes.push(await reader.call("understand", tidied(scene)));
    if (panes[0].inspection.vary) {
      compare = undefined;
      // The picture is worth having even at a value that has no dynamical plane.
      await reader.call("understand", linkedScene(panes[0], linked)).then(
        (plane) => panes.push(plane),
        () => undefined,
      );
    }
    if (compare) panes.push(await reader.call("understand", tidied(besides(panes[0], compare))));
  } catch (fault) {
    if (!isStale) mistake.value = { ...(fault as Fault), pane: panes.length };
    return;
  }
  const before = settled.value;
  // The view may have moved meanwhile.
  const hasMoved = before && viewText(draft.value.scene) !== viewText(scene);
  const understood = tidied({ ...panes[0].scene, ...(hasMoved && viewKeysOf(before.workspace.scene)) });
  const hasLink = panes.length === 2 && !compare;
  const { linked: now } = draft.value;
  const linkedFrame =
    (viewText(now ?? {}) !== viewText(linked ?? {}) && before?.linkedFrame) || (hasLink && frameOf(panes[1]));
  batch(() => {
    mistake.value = undefined;
    settled.value = {
      workspace: {
        scene: understood,
        compare: compare && tidied(compare),
        linked: hasLink ? now && tidied(now) : undefined,
        deepens,
      },
      panes,
      frame: hasMoved ? before.frame : frameOf(panes[0]),
      linkedFrame: (hasLink && linkedFrame) || undefined,
    };
  });
}

/** The problem and its parameters are shared, and the method's are its own. */
function besides(
  { scene, inspection }: Understood,
  { method, steps, params }: NonNullable<Workspace["compare"]>,
): Scene {
  const isMethods = ([key]: [string, unknown]): boolean =>
    inspection.params.some(({ name, isInProblem }) => name === key && !isInProblem);
  const shared = Object.entries(scene.params ?? {}).filter((entry) => !isMethods(entry));
  return { ...scene, method, steps, params: { ...params, ...Object.fromEntries(shared) } };
}
