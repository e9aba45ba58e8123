import { type Document, isMap, isNode, isScalar, type Node, type Pair, type Scalar, type YAMLMap } from "yaml";
import { formatPosition, InputError, type KeyPath, type Place } from "../language/input-error.ts";
import { canonicalName } from "../language/tokenize.ts";

// An error knows the keys that lead to a mistake. These functions find where that is in the text of a file.

export interface YamlFile {
  readonly name: string;
  readonly text: string;
  readonly document: Document;
}

/** The characters from `start` up to `end`. The parser's ranges have a third number, which is not used. */
type Span = readonly [start: number, end: number, ...rest: number[]];

/** A key with its value, or an entry of a list. A key without a value stands for both. */
interface Found {
  readonly key?: Node;
  readonly value?: Node;
}

/** A mistake in the file's own syntax. */
export function errorAt(file: YamlFile, reason: string, span: Span): InputError {
  return placed(file, new InputError(reason, []), span);
}

function placed({ name, text }: YamlFile, error: InputError, [start, end]: Span): InputError {
  const place: Place = { source: { path: error.path, text }, start, end };
  return error.at(place, `${name}:${formatPosition(place)}`);
}

/** Without positions, a mistake is named by its keys. */
export function locateInJson(name: string, error: InputError): InputError {
  const { path, place } = error;
  return error.at(place ?? path, path.length > 0 ? `${name}: ${path.join(".")}` : name);
}

export function locateInYaml(file: YamlFile, error: InputError): InputError {
  const { path, place } = error;
  const { node, span } = culpritOf(file.document, error);
  if (path.length === 0 || !node?.range) return error.at(place ?? path, file.name);
  if (span && isScalar(node)) return placed(file, error, spanInFile(file.text, node, span));
  const [start] = node.range;
  return placed(file, error.withHint(decimalCommaHint(file.text, start, error)), node.range);
}

/** The node at fault and, if the error is inside a formula, the characters of the node's value. */
function culpritOf(document: Document, { path, place, code, details }: InputError): { node?: Node; span?: Span } {
  const { key, value } = findByPath(document, path);
  if (!place) {
    // A sweep's path ends at the swept name, even if the wrong key is inside one of its values.
    const isAboutKey = code === "wrong-key" && details.name === path.at(-1);
    return { node: isAboutKey && key ? key : value };
  }
  if (isScalar(value)) return { node: value, span: [place.start, place.end] };

  // Steps given as a list are parsed as one text, an entry a line.
  const linesBefore = place.source.text.slice(0, place.start).split("\n");
  const entry = linesBefore.length - 1;
  const column = linesBefore[entry].length;
  return { node: findByPath(document, [...path, entry]).value, span: [column, column + place.end - place.start] };
}

/** The deepest node on the path that is in the file. */
function findByPath(document: Document, path: KeyPath): Found {
  let found: Found = {};
  let parent: unknown = document.contents;
  for (const part of path) {
    const pair = isMap(parent) ? findPair(parent, part) : undefined;
    const value = pair ? pair.value : (parent as { items?: unknown[] } | null)?.items?.[part as number];
    if (!pair && !isNode(value)) break;
    const key = isNode(pair?.key) ? pair.key : undefined;
    found = { key, value: isNode(value) ? value : key };
    parent = value;
  }
  return found;
}

/** A key may be typed in another letter case, and a parameter's name in another spelling. */
function findPair({ items }: YAMLMap, wanted: KeyPath[number]): Pair | undefined {
  const whereKey = (matches: (typed: unknown) => boolean): Pair | undefined =>
    items.find(({ key }) => isScalar(key) && matches(key.value));
  return (
    whereKey((typed) => typed === wanted || canonicalName(String(typed)) === wanted) ??
    whereKey((typed) => String(typed).toLowerCase() === String(wanted).toLowerCase())
  );
}

function spanInFile(text: string, scalar: Scalar, [start, end]: Span): Span {
  return [offsetInFile(text, scalar, start), offsetInFile(text, scalar, end - 1) + 1];
}

/** Where a character of a string's value is in the file, past quotes, escapes and indentation. */
function offsetInFile(text: string, scalar: Scalar, index: number): number {
  const [start, end] = scalar.range ?? [0, 0];
  const characters = String(scalar.value).slice(0, index + 1);
  let offset = offsetBeforeValue(text, scalar, start);
  for (const character of characters.split("")) {
    // White space may have been folded, so only the other characters are looked for.
    const next = /\s/.test(character) ? offset : text.indexOf(character, offset + 1);
    if (next < 0 || next >= end) break;
    offset = next;
  }
  return Math.max(start, offset);
}

/** A value follows its opening quote, or the line that opens its block. A plain one has neither. */
function offsetBeforeValue(text: string, { type }: Scalar, start: number): number {
  if (type === "BLOCK_LITERAL" || type === "BLOCK_FOLDED") return text.indexOf("\n", start);
  return type === "PLAIN" ? start - 1 : start;
}

/** Two runs of digits with one comma between them, which are not part of a longer list. */
const DECIMAL_COMMA = /(?<![\d.,])\d+,\d+(?![\d.])(?!,\d)/;

/** Where another value was expected, YAML may have read a number with a decimal comma as two. */
function decimalCommaHint(text: string, offset: number, { code, details }: InputError): string {
  if (code !== "wrong-value" || details.isSwept) return "";
  const lineStart = text.lastIndexOf("\n", offset) + 1;
  const [line] = text.slice(lineStart).split("\n", 1);
  const typed = DECIMAL_COMMA.exec(line)?.[0];
  if (!typed) return "";
  return `; if ${typed} is one number, write ${typed.replace(",", ".")}`;
}
