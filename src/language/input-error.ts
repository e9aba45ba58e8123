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

/** The sorts of mistake that a program can tell apart without reading the message. */
export type InputErrorCode = "unknown-name" | "wrong-key" | "wrong-value" | "no-parameter";

export interface InputErrorDetails {
  /** The name that is unknown, in its plain spelling, or the key that is wrong. */
  readonly name?: string;
  /** What the message advises for an unknown name, if it is one of these. */
  readonly remedy?: "give-value" | "assign-or-give-value" | "list-equations";
  /** If the unknown name reads as a product, such as `az`, these are its factors that have no value. */
  readonly factors?: readonly string[];
  /** Whether the right value would be a pair of numbers. */
  readonly wantsPair?: boolean;
  /** Whether the mistake is in the scene for one value of a sweep, and not in how the sweep is written. */
  readonly isSwept?: boolean;
}

export interface Diagnosis {
  readonly code?: InputErrorCode;
  readonly details?: InputErrorDetails;
}

/** A mistake in what the user gave. The message names the place and the fix. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** The message without its place. */
  readonly reason: string;
  readonly path: KeyPath;
  /** The characters at fault, when the value is a formula or a scheme. */
  readonly place: Place | undefined;
  /** Only some mistakes have a code. */
  readonly code: InputErrorCode | undefined;
  readonly details: InputErrorDetails;

  /** `heading` replaces the key's name at the start of the message, where a file position or an option says more. */
  constructor(reason: string, where: KeyPath | Place, heading?: string, { code, details = {} }: Diagnosis = {}) {
    const place = "source" in where ? where : undefined;
    const path = "source" in where ? where.source.path : where;
    super(messageOf(heading ?? headingOf(path, place), reason, place));
    this.reason = reason;
    this.path = path;
    this.place = place;
    this.code = code;
    this.details = details;
  }

  /** The same mistake, in a scene that is itself the value at `prefix`. */
  under(prefix: KeyPath): InputError {
    const { place } = this;
    const path = [...prefix, ...this.path];
    return this.at(place ? { ...place, source: { ...place.source, path } } : path);
  }

  /** The same mistake at another place, or under another heading. */
  at(where: KeyPath | Place, heading?: string): InputError {
    return new InputError(this.reason, where, heading, this);
  }

  /** The same mistake with more words after its reason. */
  withHint(hint: string): InputError {
    return new InputError(this.reason + hint, this.place ?? this.path, undefined, this);
  }
}

/** A key that must not be there, or not so spelled. It is the last one of the path. */
export function wrongKey(reason: string, path: KeyPath): InputError {
  return new InputError(reason, path, undefined, { code: "wrong-key", details: { name: String(path.at(-1)) } });
}

/** A value of the wrong type, form or range. The reason says what was expected. */
export function wrongValue(reason: string, where: KeyPath | Place, details?: InputErrorDetails): InputError {
  return new InputError(reason, where, undefined, { code: "wrong-value", details });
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
