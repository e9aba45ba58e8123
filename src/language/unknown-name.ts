import { InputError, type InputErrorDetails, type Place } from "./input-error.ts";

/** The end of a message about an unknown name. With a remedy, a program can word it for its own controls. */
export type Advice = string | { readonly text: string; readonly remedy: InputErrorDetails["remedy"] };

export const GIVE_VALUE: Advice = { text: "; if it is a parameter, give its value in params", remedy: "give-value" };

export const ASSIGN_OR_GIVE_VALUE: Advice = {
  text: "; assign it on an earlier line, or give its value in params",
  remedy: "assign-or-give-value",
};

export const LIST_EQUATIONS: Advice = {
  text: "; one formula has one complex unknown, so give a real system as a list (repeat -f)",
  remedy: "list-equations",
};

export function unknownName(name: string, advice: Advice, place: Place, factors?: readonly string[]): InputError {
  const { text, remedy } = typeof advice === "string" ? { text: advice, remedy: undefined } : advice;
  const details = { name, remedy, factors };
  return new InputError(`unknown name "${name}"${text}`, place, undefined, { code: "unknown-name", details });
}
