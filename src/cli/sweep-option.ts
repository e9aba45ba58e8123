import { InputError } from "../language/input-error.ts";
import { commaList, quantity } from "./option-values.ts";

export const SWEEP_HELP = "a list a,b,c or a range from:step:to; repeat for every combination";

export function sweepOf(texts: readonly string[]): Record<string, unknown> {
  const entries = texts.map(entryOf);
  const keys = entries.map(([key]) => key);
  const twice = keys.find((key, k) => keys.indexOf(key) < k);
  if (twice !== undefined)
    throw new InputError("this is swept twice; give all its values in one list", ["sweep", twice]);
  return Object.fromEntries(entries);
}

function entryOf(text: string): [key: string, values: unknown] {
  const { name, values } = /^(?<name>[^=]+)=(?<values>.+)$/s.exec(text)?.groups ?? {};
  if (!name) {
    const reason = `expected NAME=VALUES, such as alpha=0.5,0.9 or alpha=0.1:0.1:0.9, but got "${text}"`;
    throw new InputError(reason, ["sweep"]);
  }
  // A key may be spelled as its option is, such as max-iter.
  const key = name.trim().replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
  return [key, valuesOf(key, values)];
}

function valuesOf(key: string, text: string): unknown {
  const isRange = text.includes(":") || text.includes("..");
  if (isRange) return text;
  // Semicolons part values that are lists themselves, except in a method's steps, where they belong to the text.
  if (text.includes(";") && key !== "steps") return text.split(";").map(commaList);
  return commaList(text).map(quantity);
}
