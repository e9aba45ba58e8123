import { type Command, Option } from "commander";
import { last } from "./option-values.ts";

export type Flags = Readonly<Record<string, unknown>>;

/** An option that stands for a key of a scene. */
export interface KeyOption {
  readonly short?: string;
  readonly value: string;
  /** Whether it can stand without a value, which then is `true`. */
  readonly isSwitch?: boolean;
  readonly help: string;
  /** Turns every occurrence of the option into the key's value. Without it, the last one wins. */
  read?(texts: readonly string[]): unknown;
}

/** Makes commander collect every occurrence of an option. */
export const repeated = (text: string, earlier: readonly string[] = []): string[] => [...earlier, text];

/** What was typed after each occurrence of an option that may be repeated. */
export function textsOf(flags: Flags, key: string): string[] {
  const value = flags[key];
  return Array.isArray(value) ? value : [];
}

export const longFlag = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

export function addKeyOption(command: Command, key: string, { short, value, isSwitch, help }: KeyOption): void {
  const names = short ? `-${short}, ${longFlag(key)}` : longFlag(key);
  const placeholder = isSwitch ? `[${value}]` : `<${value}>`;
  command.addOption(new Option(`${names} ${placeholder}`, help).argParser(repeated));
}

export function readOptions(options: Readonly<Record<string, KeyOption>>, flags: Flags): Record<string, unknown> {
  const given = Object.entries(options).filter(([key]) => flags[key] !== undefined);
  return Object.fromEntries(given.map(([key, { read = last }]) => [key, read(flags[key] as string[])]));
}
