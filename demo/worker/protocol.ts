import type { InputError, Patch } from "dynplane";

/** An error, in a form that can leave a worker. */
export interface Fault {
  readonly message: string;
  /** The message without its place. */
  readonly reason: string;
  readonly path: InputError["path"];
  /** The characters at fault in the text at `path`. */
  readonly span?: { readonly start: number; readonly end: number };
}

export type ScreenPatch = Omit<Patch, "rgba"> & { readonly bitmap: ImageBitmap };

/** What a task can do before it has its result. */
export interface Channel<Event> {
  emit(event: Event, transfer?: Transferable[]): void;
}

export interface Request {
  readonly id: number;
  readonly name: string;
  readonly input: unknown;
}

export type Reply = { readonly id: number } & ({ event: unknown } | { result: unknown } | { fault: Fault });

export const faultOf = (error: unknown): Fault => {
  const { message = String(error), reason = message, path = [], span } = Object(error) as Partial<Fault>;
  const { place } = Object(error) as Partial<InputError>;
  const typed = place && { start: place.start, end: place.end };
  return { message, reason, path, span: span ?? typed };
};
