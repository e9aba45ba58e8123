// The controls edit a draft, a worker checks it, and the last draft without a mistake is drawn.

import { batch, signal } from "@preact/signals";
import type { Scene } from "dynplane";
import { methodParameters, namesOf, paramsWithout } from "../params.ts";
import { type Frame, frameOf, keysOf } from "../plane/frame.ts";
import { reader } from "../worker/client.ts";
import type { Fault, InspectedScene } from "../worker/protocol.ts";
import { linkedScene } from "./link.ts";
import {
  isSameView,
  type MethodKeys,
  NO_VIEW,
  tidied,
  viewKeysOf,
  WELCOME,
  type Workspace,
  withLinked,
  withScene,
} from "./workspace.ts";

export interface Settled {
  readonly workspace: Workspace;
  /** One for each method, or a picture and its linked plane. Their views may be out of date, since the frames count. */
  readonly panes: readonly InspectedScene[];
  readonly frame: Frame;
  /** The view of the second pane, if that is a linked plane. */
  readonly linkedFrame?: Frame;
}

export interface Mistake extends Fault {
  readonly pane: number;
}

/** What the controls show, right or wrong. */
export const draft = signal<Workspace>(WELCOME);
/** The last draft without a mistake, which is what is drawn. */
export const settled = signal<Settled | undefined>(undefined);
/** Why the draft has not settled. */
export const mistake = signal<Mistake | undefined>(undefined);
/** A message about a file or an address, as opposed to a control. */
export const announcement = signal<string | undefined>(undefined);

/** The view that "reset" goes back to. */
let home: Scene = NO_VIEW;
let checking: Promise<void> | undefined;
/** Whether the draft has been edited since its last check began. */
let isStale = false;

export const isLinked = (state: Settled | undefined, pane: number): boolean =>
  pane === 1 && state?.linkedFrame !== undefined;

export const comparesMethods = (state: Settled | undefined): boolean =>
  state?.panes.length === 2 && !isLinked(state, 1);

export function frameIn({ frame, linkedFrame }: Settled, pane: number): Frame {
  return pane === 1 && linkedFrame ? linkedFrame : frame;
}

export function announce(text: string): void {
  announcement.value = text;
}

/** Resolves when the draft has been checked. */
export function edit(change: (workspace: Workspace) => Workspace): Promise<void> {
  draft.value = change(draft.value);
  return recheck();
}

export const editScene = (keys: Scene): Promise<void> => edit((workspace) => withScene(workspace, keys));

export function load(workspace: Workspace, isHome = true): Promise<void> {
  // An address that was reloaded in the depths has no other way back up.
  if (isHome) home = workspace.deepens ? NO_VIEW : viewKeysOf(workspace.scene);
  return edit(() => workspace);
}

/** Goes to the view that was opened, and from there to one that fits the roots. */
export function resetView(pane: number): void {
  if (isLinked(settled.value, pane)) void edit((workspace) => withLinked(workspace, NO_VIEW));
  else void editScene(isSameView(draft.value.scene, home) ? NO_VIEW : home);
}

/** A move settles at once, since no check can fail. */
export function move(pane: number, change: (frame: Frame) => Frame): void {
  const before = settled.value;
  if (!before) return;
  const movesLinked = isLinked(before, pane);
  const frame = change(frameIn(before, pane));
  const { size } = before.panes[movesLinked ? 1 : 0].inspection;
  const keys = { ...NO_VIEW, ...keysOf(frame, size) };
  batch(() => {
    if (movesLinked) {
      draft.value = withLinked(draft.value, keys);
      settled.value = { ...before, linkedFrame: frame, workspace: withLinked(before.workspace, keys) };
      return;
    }
    draft.value = withScene(draft.value, keys);
    settled.value = { ...before, frame, workspace: withScene(before.workspace, keys) };
    const hasReplacedMistake = mistake.value && mistake.value.path[0] in NO_VIEW;
    if (hasReplacedMistake) void recheck();
  });
}

/** Writes a pane's view into its scene. A view that fits the roots would otherwise jump along with them. */
export const pinView = (pane: number): void => move(pane, (frame) => frame);

/** One check is under way at a time, and the edits that come meanwhile share the next. */
function recheck(): Promise<void> {
  isStale = true;
  checking ??= checkUntilFresh();
  return checking;
}

async function checkUntilFresh(): Promise<void> {
  while (isStale) {
    isStale = false;
    await check(draft.value);
  }
  checking = undefined;
}

async function check(workspace: Workspace): Promise<void> {
  const panes: InspectedScene[] = [];
  try {
    panes.push(await reader.call("inspect", tidied(workspace.scene)));
    const second = await inspectSecondPane(panes[0], workspace);
    if (second) panes.push(second);
  } catch (fault) {
    if (!isStale) mistake.value = { ...(fault as Fault), pane: panes.length };
    return;
  }
  const state = settledFrom(workspace, panes);
  batch(() => {
    mistake.value = undefined;
    settled.value = state;
  });
}

async function inspectSecondPane(
  first: InspectedScene,
  { linked, compare }: Workspace,
): Promise<InspectedScene | undefined> {
  // The picture is worth having even at a value that has no dynamical plane.
  if (first.inspection.vary) return reader.call("inspect", linkedScene(first, linked)).catch(() => undefined);
  return compare && reader.call("inspect", tidied(comparedScene(first, compare)));
}

/** The problem and its parameters are shared, and each method has its own. */
function comparedScene({ scene, inspection }: InspectedScene, { method, steps, params }: MethodKeys): Scene {
  const shared = paramsWithout(scene.params, namesOf(methodParameters(inspection)));
  return { ...scene, method, steps, params: { ...params, ...shared } };
}

/** The state for a workspace that has passed its check. A view that has moved meanwhile stays where it is. */
function settledFrom(checked: Workspace, panes: readonly InspectedScene[]): Settled {
  const before = settled.value;
  const latest = draft.value;
  const [first, second] = panes;

  const hasMoved = before !== undefined && !isSameView(latest.scene, checked.scene);
  const scene = tidied(hasMoved ? { ...first.scene, ...viewKeysOf(before.workspace.scene) } : first.scene);
  const frame = hasMoved ? before.frame : frameOf(first);
  const { deepens } = checked;

  if (!second) return { workspace: { scene, deepens }, panes, frame };
  if (!first.inspection.vary) {
    const compare = checked.compare && tidied(checked.compare);
    return { workspace: { scene, compare, deepens }, panes, frame };
  }
  const linked = latest.linked && tidied(latest.linked);
  const movedFrame = isSameView(latest.linked, checked.linked) ? undefined : before?.linkedFrame;
  return { workspace: { scene, linked, deepens }, panes, frame, linkedFrame: movedFrame ?? frameOf(second) };
}
