import { type Document, isPair, isScalar, parseDocument, visit } from "yaml";

// What word processors, web pages and editors do to YAML is undone here, where it has one reading.

/** The parser's own search for repeated keys takes quadratic time. */
const parse = (text: string): Document =>
  parseDocument(text, { uniqueKeys: false, prettyErrors: false, stringKeys: true, logLevel: "silent" });

/** The keys that lead to a node, from the parents that `visit` gives. */
export const keysAmong = (parents: readonly unknown[]): string[] =>
  parents.flatMap((node) => (isPair(node) && isScalar(node.key) ? [String(node.key.value)] : []));

/** The text as it was read, which keeps the lines of the given one, and its document. */
export function readYaml(given: string): { text: string; document: Document } {
  const text = withPlainLayout(given);
  const document = parse(text);
  const straight = CURLY_OR_NO_BREAK.test(text) ? straightened(text, document) : text;
  return straight === text ? { text, document } : { text: straight, document: parse(straight) };
}

const BYTE_ORDER_MARK = /^\ufeff/;
/** A code fence stands around the whole text when that is copied from a page. */
const CODE_FENCE = /^\s*```\w*(\n.*\n)```\s*$/s;
/** A line's indentation and hyphens, and its key with the spaces after it. */
const START_OF_LINE = /^[\p{Zs}\t-]*(?:\w+:\p{Zs}*)?/gmu;

function withPlainLayout(given: string): string {
  const text = given
    .replace(BYTE_ORDER_MARK, "")
    .replace(/\r\n?/g, "\n")
    .replace(CODE_FENCE, "$1")
    .replace(START_OF_LINE, (start) => start.replace(/\p{Zs}/gu, " "));
  // A tab's width is open to doubt only beside lines that are indented with spaces.
  const isIndentedWithSpaces = /^ +[^\s#]/m.test(text);
  return isIndentedWithSpaces ? text : text.replace(/^\t+/gm, (tabs) => "  ".repeat(tabs.length));
}

const CURLY_OR_NO_BREAK = /[“„‘‚\u00a0]/;

// Curly quotes count only around a whole key or value.
const AT_START_OF_SCALAR = /(?<=(?:^|[:,[{-])[^\S\n]{0,40})/.source;
const IN_DOUBLE_QUOTES = /[“„]([^\n“”„]*)[”“]/.source;
const IN_SINGLE_QUOTES = /[‘‚]([^\n‘‚]{0,2000}?)[’‘]/.source;
const AT_END_OF_SCALAR = /(?=[^\S\n]*(?:[:,\]}#]|$))/.source;
const QUOTED_OR_NO_BREAK_SPACE = new RegExp(
  `${AT_START_OF_SCALAR}(?:${IN_DOUBLE_QUOTES}|${IN_SINGLE_QUOTES})${AT_END_OF_SCALAR}|\u00a0`,
  "gm",
);

const PRINTED_KEYS = /^(?:title|labels?)$/i;

/** Gives the text with straight quotes for curly ones, and spaces for no-break spaces. */
function straightened(text: string, document: Document): string {
  // If even the keys are in curly quotes, this is JSON that a word processor has changed throughout.
  const hasCurlyKeys = /^[\s{]*[“„‘]/.test(text);
  const isKept = hasCurlyKeys ? undefined : keptCharacters(text, document);
  const straighten = (typed: string, double: string | undefined, single: string | undefined, at: number): string => {
    if (isKept?.[at]) return typed;
    const inside = double ?? single;
    if (inside === undefined) return " ";
    return hasCurlyKeys || inside.includes("'") ? `"${inside}"` : `'${inside}'`;
  };
  return text.replace(QUOTED_OR_NO_BREAK_SPACE, straighten);
}

/** Marks what stays as it was typed: whatever is inside straight quotes or a block, and texts that are printed. */
function keptCharacters(text: string, document: Document): Uint8Array {
  const isKept = new Uint8Array(text.length);
  visit(document, {
    Scalar(_, { type, range }, parents) {
      const isPrinted = keysAmong(parents).some((key) => PRINTED_KEYS.test(key));
      if (range && (type !== "PLAIN" || isPrinted)) isKept.fill(1, range[0], range[1]);
    },
  });
  return isKept;
}
