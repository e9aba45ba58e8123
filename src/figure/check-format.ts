import { wrongValue } from "../language/input-error.ts";

/** A program in plain JavaScript may pass any text as a format. */
export function checkFormat(format: string, known: readonly string[]): void {
  if (!known.includes(format)) throw wrongValue(`expected one of ${known.join(", ")}, but got "${format}"`, ["format"]);
}
