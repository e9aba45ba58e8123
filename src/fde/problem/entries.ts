// The values of a scene's keys as texts, each with the path by which a message names it.

import type { KeyPath, Source } from "../../language/input-error.ts";
import type { Quantity, Scene } from "../../scene/scene.ts";

export interface Entry {
  readonly value: Quantity | readonly Quantity[];
  readonly path: KeyPath;
}

/** The items of a list, or a single value as the only item. */
export function entriesOf(value: Scene["initial"], path: KeyPath): Entry[] {
  if (value === undefined) return [];
  if (typeof value !== "object") return [{ value, path }];
  return value.map((item, k) => ({ value: item, path: [...path, k] }));
}

export const sourceOf = ({ value, path }: Entry): Source => ({ path, text: String(value) });

export const sourcesOf = (value: Scene["initial"], key: string): Source[] => entriesOf(value, [key]).map(sourceOf);

/** A part of a text, with blanks for what precedes it, so that a message still points at the right column. */
export const partOf = ({ path, text }: Source, start: number, end?: number): Source => ({
  path,
  text: " ".repeat(start) + text.slice(start, end),
});

/** A name with its primes and arguments, and an equals sign. */
const HEAD = /^\s*[\p{L}\w']+\s*(?:\([^()]*\))?\s*=/u;

/** Drops a head such as `y(t) =` or `u(x, 0) =`, which says nothing that the key does not. */
export const withoutHead = (source: Source): Source => partOf(source, HEAD.exec(source.text)?.[0].length ?? 0);
