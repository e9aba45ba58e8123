/** The way to a value in a scene, such as `["params", "alpha"]` or `["f", 1]`. */
export type KeyPath = readonly (string | number)[];

/** Text that the user typed under a scene key. */
export interface Source {
  readonly path: KeyPath;
  readonly text: string;
}

export interface Place {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** A mistake in what the user gave. The message names the place and the fix. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** The message without its place. */
  readonly reason: string;
  readonly path: KeyPath;
  /** The characters at fault, when the value is a formula or a scheme. */
  readonly place: Place | undefined;

  /** `heading` replaces the key's name at the start of the message, where a file position or an option says more. */
  constructor(reason: string, where: KeyPath | Place, heading?: string) {
    const place = "source" in where ? where : undefined;
    const path = "source" in where ? where.source.path : where;
    super(messageOf(heading ?? headingOf(path, place), reason, place));
    this.reason = reason;
    this.path = path;
    this.place = place;
  }

  /** The same mistake, in a scene that is itself the value at `prefix`. */
  under(prefix: KeyPath): InputError {
    const { place, reason } = this;
    const path = [...prefix, ...this.path];
    return new InputError(reason, place ? { ...place, source: { ...place.source, path } } : path);
  }
}

function messageOf(heading: string, reason: string, place: Place | undefined): string {
  const line = printable(heading ? `${heading}: ${reason}` : reason);
  return place ? `${line}\n${underline(place)}` : line;
}

const headingOf = (path: KeyPath, place: Place | undefined): string =>
  place ? `${formatPath(path)}:${formatPosition(place)}` : formatPath(path);

function formatPath(path: KeyPath): string {
  const parts = path.map((key, i) => {
    if (typeof key === "number") return `[${key}]`;
    return i === 0 ? key : `.${key}`;
  });
  return parts.join("");
}

/** `line:column`, from 1. */
export function formatPosition({ source, start }: Place): string {
  const lines = source.text.slice(0, start).split("\n");
  return `${lines.length}:${lines[lines.length - 1].length + 1}`;
}

/** So many characters are shown on either side of where a mistake begins. */
const CONTEXT = 60;

function underline({ source: { text }, start, end }: Place): string {
  const before = text.slice(0, start).split("\n").pop() ?? "";
  const rest = text.slice(start).split(/\r?\n/, 1)[0];
  const left = before.length > CONTEXT ? `…${before.slice(-CONTEXT)}` : before;
  const right = rest.length > CONTEXT ? `${rest.slice(0, CONTEXT)}…` : rest;
  const carets = "^".repeat(Math.max(1, Math.min(end - start, right.length)));
  return `  ${printable(left + right)}\n  ${" ".repeat(left.length)}${carets}`;
}

/** Control characters in the user's text would otherwise drive the terminal. */
export const printable = (text: string): string => text.replace(/\t/g, " ").replace(/\p{Cc}/gu, "\ufffd");
