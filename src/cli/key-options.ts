import { type Command, Option } from "commander";
import { Decimal } from "../numbers/decimal.ts";

export type Flags = Readonly<Record<string, unknown>>;

/** An option that stands for a key of a scene. */
export interface KeyOption {
  readonly short?: string;
  readonly value: string;
  readonly help: string;
  /** From every occurrence of the option to the key's value. The last one wins, unless this says otherwise. */
  read?(texts: readonly string[]): unknown;
}

export const last = (texts: readonly string[]): string => texts[texts.length - 1];
export const numberOrText = (text: string): number | string =>
  /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text) ? Number(text) : text;
/** A number only if that keeps all its digits. */
export const quantity = (text: string): number | string => Decimal.parse(text)?.toJSON() ?? text;
export const numeric = (texts: readonly string[]): unknown => numberOrText(last(texts));
export const oneOrList = (texts: readonly string[]): unknown => (texts.length === 1 ? texts[0] : texts);

/** The parts stay text, which keeps all their digits. */
export const parts = (text: string): string[] =>
  text
    .replace(/^\s*\[(.*)\]\s*$/s, "$1")
    .split(",")
    .map((part) => part.trim());
export const pair = (texts: readonly string[]): unknown => parts(last(texts));

/** `1,0;-1,0`, `[[1,0],[-1,0]]` or `1+2i`, from every occurrence. */
export function points(texts: readonly string[]): string[][] {
  const typed = texts.flatMap((text) => text.split(/;|\]\s*,\s*\[/)).map((point) => parts(point.replace(/[[\]]/g, "")));
  return typed.map((point) => (point.length === 1 && point[0] !== "roots" ? [`re(${point})`, `im(${point})`] : point));
}

export const repeated = (text: string, earlier: readonly string[] = []): string[] => [...earlier, text];

export const longFlag = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

export function addKeyOption(command: Command, key: string, { short, value, help }: KeyOption): void {
  command.addOption(new Option(`${short ? `-${short}, ` : ""}${longFlag(key)} <${value}>`, help).argParser(repeated));
}

export function readOptions(options: Readonly<Record<string, KeyOption>>, flags: Flags): Record<string, unknown> {
  const given = Object.entries(options).filter(([key]) => flags[key] !== undefined);
  return Object.fromEntries(given.map(([key, { read = last }]) => [key, read(flags[key] as string[])]));
}
