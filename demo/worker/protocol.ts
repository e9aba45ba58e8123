// What passes between the page and its workers.

import type { InputError, Scene } from "dynplane";
import type { Inspection, Patch, PiecePlace, ResidentPixels } from "dynplane/interactive";

export interface Request {
  readonly id: number;
  /** The name of one of the `TASKS`. */
  readonly name: string;
  readonly input: unknown;
}

export type Reply = { readonly id: number } & ({ event: unknown } | { result: unknown } | { fault: Fault });

/** What a task can do before it has its result. */
export interface Channel<Event> {
  emit(event: Event, transfer?: Transferable[]): void;
}

export interface InspectedScene {
  /** The scene without the parameters that nothing uses any more. */
  readonly scene: Scene;
  readonly inspection: Inspection;
}

export interface ShowRequest {
  readonly pane: number;
  /** Without a scene, what is being drawn just stops. */
  readonly scene?: Scene;
  /** Whether a gesture is under way, so that a draft is all that is wanted. */
  readonly isMoving?: boolean;
  /** Whether the scene is the last one, whose picture is to be given more iterates. */
  readonly fills?: boolean;
  /** The place that the picture sharpens from, in shares of the pane from its lower left corner. */
  readonly focus?: readonly [number, number];
}

/** A piece of a picture. It has no fates if they have stayed on the GPU. */
export type ScreenPatch = PiecePlace & ResidentPixels & Partial<Omit<Patch, "rgba">>;

/** An error, in a form that can leave a worker. */
export interface Fault {
  readonly message: string;
  /** The message without its place. */
  readonly reason: string;
  readonly path: InputError["path"];
  readonly code: InputError["code"];
  readonly details: InputError["details"];
  /** The characters at fault in the text at `path`. */
  readonly span?: { readonly start: number; readonly end: number };
}

/** Takes anything that can be thrown, including a fault. */
export function faultOf(error: unknown): Fault {
  const fields: Partial<Fault & InputError> = Object(error);
  const { message = String(error), reason = message, path = [], code, details = {}, span, place } = fields;
  const spanOfPlace = place && { start: place.start, end: place.end };
  return { message, reason, path, code, details, span: span ?? spanOfPlace };
}
