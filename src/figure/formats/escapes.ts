import { GREEK_LETTERS } from "../../language/greek.ts";
import { Decimal } from "../../numbers/decimal.ts";

export type CsvCell = string | number | null | undefined;

const CSV_DIGITS = 12;

/** A cell as in RFC 4180. A semicolon is quoted too, since it parts cells where the comma is the decimal sign. */
export function csvCell(cell: CsvCell): string {
  if (typeof cell === "number") return String(Number(cell.toPrecision(CSV_DIGITS)));
  if (typeof cell !== "string") return "";
  // A spreadsheet runs text that starts like a formula, even in quotes, unless an apostrophe precedes it.
  const isLikeFormula = /^\s*[=+\-@]|^[\t\r]/.test(cell) && !Decimal.parse(cell);
  const text = isLikeFormula ? `'${cell}` : cell;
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
  // These go in braces, so that none becomes an argument of the \\ before it, or joins its neighbour in a ligature.
  ...Object.fromEntries([..."[]*`"].map((character) => [character, `{${character}}`])),
  ...Object.fromEntries([..."&%$#_{}"].map((character) => [character, `\\${character}`])),
  ...Object.fromEntries(GREEK_LETTERS.map(({ name, lower }) => [lower, name === "omicron" ? "o" : `$\\${name}$`])),
  "−": "-",
  "·": "$\\cdot$",
  "×": "$\\times$",
  "√": "$\\surd$",
  Γ: "$\\Gamma$",
};

const SUPERSCRIPTS = /[⁰¹²³⁴-⁻]+/g;
/** pdfLaTeX sets ASCII as it stands, and most of the letters of Latin-1. */
const SET_AS_TYPED = /[ -~À-ÏÑ-Ýß-ïñ-ýÿ]/;

function spellInLatex(character: string): string {
  if (Object.hasOwn(LATEX, character)) return LATEX[character];
  if (SET_AS_TYPED.test(character)) return character;
  return `U+${character.codePointAt(0)?.toString(16).toUpperCase()}`;
}

/** The result compiles under pdfLaTeX with no packages. What that cannot set is given by its code point. */
export function escapeLatex(text: string): string {
  const plain = text.replace(SUPERSCRIPTS, (raised) => `^${raised}`).normalize("NFKC");
  const spelled = [...plain].map(spellInLatex).join("");
  // Two hyphens would become a dash.
  return spelled.replace(/-(?=-)/g, "-{}");
}

export const escapeMarkdown = (text: string): string => text.replace(/\s+/g, " ").replace(/[\\`*_[\]<>|$~&]/g, "\\$&");
