import { type Command, Option } from "commander";
import { Decimal } from "../numbers/decimal.ts";

export type Flags = Readonly<Record<string, unknown>>;

/** An option that stands for a key of a scene. */
export interface KeyOption {
  readonly short?: string;
  readonly value: string;
  /** Whether it can stand without a value, which then is `true`. */
  readonly isSwitch?: boolean;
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

export const unbracketed = (text: string): string => text.replace(/^\s*\[(.*)\]\s*$/s, "$1");

/** The parts stay text, which keeps all their digits. */
export const parts = (text: string): string[] =>
  unbracketed(text)
    .split(",")
    .map((part) => part.trim());
export const pair = (texts: readonly string[]): unknown => parts(last(texts));

/** `1,0;-1,0`, `[[1,0],[-1,0]]` or `1+2i`, from every occurrence. The `names` of sets of points stay as they are. */
export function points(texts: readonly string[], names: readonly string[] = []): unknown[] {
  const typed = texts.flatMap((text) => text.split(/;|\]\s*,\s*\[/)).map((point) => parts(point.replace(/[[\]]/g, "")));
  return typed.flatMap((point): unknown[] =>
    point.every((part) => names.includes(part))
      ? point
      : [point.length === 1 ? [`re(${point})`, `im(${point})`] : point],
  );
}

export const repeated = (text: string, earlier: readonly string[] = []): string[] => [...earlier, text];

export const longFlag = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

export function addKeyOption(command: Command, key: string, { short, value, isSwitch, help }: KeyOption): void {
  const option = new Option(
    `${short ? `-${short}, ` : ""}${longFlag(key)} ${isSwitch ? `[${value}]` : `<${value}>`}`,
    help,
  );
  command.addOption(option.argParser(repeated));
}

export function readOptions(options: Readonly<Record<string, KeyOption>>, flags: Flags): Record<string, unknown> {
  const given = Object.entries(options).filter(([key]) => flags[key] !== undefined);
  return Object.fromEntries(given.map(([key, { read = last }]) => [key, read(flags[key] as string[])]));
}

export function switchOrNumbers(texts: readonly string[]): unknown {
  const text = last(texts);
  return text === "true" || text === "false" ? text === "true" : parts(text).map(numberOrText);
}
