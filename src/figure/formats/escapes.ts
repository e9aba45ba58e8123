import { GREEK_LETTERS } from "../../language/greek.ts";
import { Decimal } from "../../numbers/decimal.ts";

export type CsvCell = string | number | null | undefined;

/** A spreadsheet runs text that starts like a formula, even in quotes, unless an apostrophe precedes it. */
export function csvCell(cell: CsvCell): string {
  if (typeof cell !== "string") return typeof cell === "number" ? String(Number(cell.toPrecision(12))) : "";
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) && !Decimal.parse(cell) ? `'${cell}` : cell;
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const LATEX: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  '"': "''",
  // In braces, so that none becomes an argument of the \\ before it, or joins its neighbour in a ligature.
  ...Object.fromEntries([..."[]*`"].map((character) => [character, `{${character}}`])),
  ...Object.fromEntries([..."&%$#_{}"].map((character) => [character, `\\${character}`])),
  ...Object.fromEntries(GREEK_LETTERS.map(({ name, lower }) => [lower, name === "omicron" ? "o" : `$\\${name}$`])),
  ...{ "−": "-", "·": "$\\cdot$", "×": "$\\times$", "√": "$\\surd$", Γ: "$\\Gamma$" },
};

/** Compiles under pdfLaTeX with no packages. What that cannot set is given by its code point. */
export function escapeLatex(text: string): string {
  const plain = text.replace(/[⁰¹²³⁴-⁻]+/g, (raised) => `^${raised}`).normalize("NFKC");
  const spell = (character: string): string =>
    LATEX[character] ??
    (/[ -~À-ÏÑ-Ýß-ïñ-ýÿ]/.test(character) ? character : `U+${character.codePointAt(0)?.toString(16).toUpperCase()}`);
  return [...plain]
    .map(spell)
    .join("")
    .replace(/-(?=-)/g, "-{}");
}

export const escapeMarkdown = (text: string): string => text.replace(/\s+/g, " ").replace(/[\\`*_[\]<>|$~&]/g, "\\$&");
