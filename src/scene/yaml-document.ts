import { type Document, isPair, isScalar, parseDocument, visit } from "yaml";

// What word processors, web pages and editors do to YAML is undone here, where it has one reading.

/** The parser's own search for repeated keys takes quadratic time. */
const parse = (text: string): Document =>
  parseDocument(text, { uniqueKeys: false, prettyErrors: false, stringKeys: true, logLevel: "silent" });

/** The text as it was read, which keeps the lines of the given one, and its document. */
export function readYaml(given: string): { text: string; document: Document } {
  let text = given.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
  // A code fence around the whole, as it is copied from a page.
  text = text.replace(/^\s*```\w*(\n.*\n)```\s*$/s, "$1");
  text = text.replace(/^[\p{Zs}\t-]*(?:\w+:\p{Zs}*)?/gmu, (layout) => layout.replace(/\p{Zs}/gu, " "));
  // A tab's width is open to doubt only beside lines that are indented with spaces.
  if (!/^ +[^\s#]/m.test(text)) text = text.replace(/^\t+/gm, (tabs) => "  ".repeat(tabs.length));
  const document = parse(text);
  const straight = /[“„‘‚\u00a0]/.test(text) ? straightened(text, document) : text;
  return straight === text ? { text, document } : { text: straight, document: parse(straight) };
}

const QUOTED =
  /(?<=(?:^|[:,[{-])[^\S\n]{0,40})(?:[“„]([^\n“”„]*)[”“]|[‘‚]([^\n‘‚]{0,2000}?)[’‘])(?=[^\S\n]*(?:[:,\]}#]|$))/;
const ODDITY = new RegExp(`${QUOTED.source}|\u00a0`, "gm");
const PRINTED_KEYS = /^(?:title|labels?)$/i;

/** Curly quotes and no-break spaces stay inside straight quotes, and in texts that are printed as they stand. */
function straightened(text: string, document: Document): string {
  const isKept = new Uint8Array(text.length);
  const hasCurlyKeys = /^[\s{]*[“„‘]/.test(text);
  visit(document, {
    Scalar(_, { type, range }, parents) {
      const isPrinted = parents.some(
        (node) => isPair(node) && isScalar(node.key) && PRINTED_KEYS.test(String(node.key.value)),
      );
      if (range && !hasCurlyKeys && (type !== "PLAIN" || isPrinted)) isKept.fill(1, range[0], range[1]);
    },
  });
  return text.replace(ODDITY, (typed, double: string | undefined, single: string | undefined, at: number) => {
    const inside = double ?? single;
    if (isKept[at]) return typed;
    if (inside === undefined) return " ";
    return hasCurlyKeys || inside.includes("'") ? `"${inside}"` : `'${inside}'`;
  });
}
