import type { Flags } from "./key-options.ts";

const textsOf = (value: unknown): string[] => (Array.isArray(value) ? value : []);

export const isOverruled = (flags: Flags, key: string): boolean => new Set(textsOf(flags[key])).size > 1;

/** Options that are allowed, and may well be meant otherwise. */
export function doubtsAbout(flags: Flags): string[] {
  const names = textsOf(flags.params).flatMap((text) => text.match(/[^\s,=]+(?=\s*=)/g) ?? []);
  const twice = new Set(names.filter((name, k) => names.indexOf(name) < k));
  const width = textsOf(flags.width).find((text) => Number(text) >= 50 && Number(text) <= 250);
  const isForPrint = flags.dpi !== undefined || textsOf(flags.output).some((path) => !/\.png$/i.test(path));
  return [
    ...[...twice].map(
      (name) => `-p gives ${name} more than once, and the last holds everywhere; for several values use --sweep`,
    ),
    isOverruled(flags, "title") && "only the last --title holds; a panel's own title goes in its scene",
    width &&
      isForPrint &&
      !flags.center &&
      textsOf(flags.width).length === 1 &&
      `--width ${width} is the width of the view; for that of the figure, write ${width}mm`,
  ].filter((doubt) => typeof doubt === "string");
}
