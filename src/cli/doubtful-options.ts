import { type Flags, textsOf } from "./key-options.ts";

/** A figure for print is about so many millimetres wide. */
const PRINT_WIDTHS = { least: 50, most: 250 };

/** Whether an option was given different values, of which only the last holds. */
export const isOverruled = (flags: Flags, key: string): boolean => new Set(textsOf(flags, key)).size > 1;

/** Warnings about options that are allowed, and may well be meant otherwise. */
export function doubtsAbout(flags: Flags): string[] {
  const doubts = repeatedParameters(flags).map(
    (name) => `-p gives ${name} more than once, and the last holds everywhere; for several values use --sweep`,
  );
  if (isOverruled(flags, "title")) doubts.push("only the last --title holds; a panel's own title goes in its scene");
  if (widthSeemsToLackUnit(flags)) {
    const [width] = textsOf(flags, "width");
    doubts.push(`--width ${width} is the width of the view; for that of the figure, write ${width}mm`);
  }
  return doubts;
}

function repeatedParameters(flags: Flags): string[] {
  const names = textsOf(flags, "params").flatMap((text) => text.match(/[^\s,=]+(?=\s*=)/g) ?? []);
  return [...new Set(names.filter((name, k) => names.indexOf(name) < k))];
}

function widthSeemsToLackUnit(flags: Flags): boolean {
  const widths = textsOf(flags, "width");
  if (widths.length !== 1 || flags.center) return false;
  const width = Number(widths[0]);
  const isForPrint = flags.dpi !== undefined || textsOf(flags, "output").some((path) => !/\.png$/i.test(path));
  return isForPrint && width >= PRINT_WIDTHS.least && width <= PRINT_WIDTHS.most;
}
