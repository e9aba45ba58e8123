import { Decimal } from "../numbers/decimal.ts";

// These turn what was typed after an option into a value as a scene file would give it. Most take every occurrence of
// the option. None checks the value, which is done with the scene.

const NUMBER = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i;
/** Lists are parted by semicolons, or stand in brackets with commas between them. */
export const BETWEEN_LISTS = /;|\]\s*,\s*\[/;

export const numberOrText = (text: string): number | string => (NUMBER.test(text) ? Number(text) : text);

/** Gives a number only if that keeps all its digits. */
export const quantity = (text: string): number | string => Decimal.parse(text)?.toJSON() ?? text;

export const unbracketed = (text: string): string => text.replace(/^\s*\[(.*)\]\s*$/s, "$1");

/** Splits at every comma. The parts stay text, which keeps all their digits. */
export const parts = (text: string): string[] =>
  unbracketed(text)
    .split(",")
    .map((part) => part.trim());

/** Splits at commas outside brackets, so that `rgb(1,2,3)` and `f(x,y)` stay whole. */
export const commaList = (text: string): string[] => text.split(/,(?![^([{]*[)\]}])/).map((part) => part.trim());

export const oneOrList = (values: readonly unknown[]): unknown => (values.length === 1 ? values[0] : values);

export const last = (texts: readonly string[]): string => texts[texts.length - 1];
export const numeric = (texts: readonly string[]): unknown => numberOrText(last(texts));
export const pair = (texts: readonly string[]): unknown => parts(last(texts));

/** Reads `1,0;-1,0`, `[[1,0],[-1,0]]` or `1+2i`. The `names` of sets of points stay as they are. */
export function points(texts: readonly string[], names: readonly string[] = []): unknown[] {
  return texts
    .flatMap((text) => text.split(BETWEEN_LISTS))
    .flatMap((text): unknown[] => {
      const typed = parts(text.replace(/[[\]]/g, ""));
      if (typed.every((part) => names.includes(part))) return typed;
      const isComplexNumber = typed.length === 1;
      return [isComplexNumber ? [`re(${typed[0]})`, `im(${typed[0]})`] : typed];
    });
}

export function switchOrNumbers(texts: readonly string[]): boolean | (number | string)[] {
  const text = last(texts);
  if (text === "true") return true;
  if (text === "false") return false;
  return parts(text).map(numberOrText);
}
