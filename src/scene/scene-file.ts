import { type Document, isMap, isNode, isPair, isScalar, type Node, type Scalar, visit } from "yaml";
import { formatPosition, InputError, type KeyPath, type Place } from "../language/input-error.ts";
import { canonicalName } from "../language/tokenize.ts";
import { LIMITS } from "../limits.ts";
import { Decimal } from "../numbers/decimal.ts";
import { isRecord } from "./check.ts";
import { checkSceneBytes, nestedTooDeeply } from "./extent.ts";
import { SCENE_KEYS } from "./schema.ts";
import { readYaml } from "./yaml-document.ts";

const LATEX_AS_ESCAPE =
  /(?<!\\)\\(?:frac|tanh?|times|text[a-z]*|theta|tau|alpha|arc[a-z]+|approx|beta|right|rho|exp|eta|epsilon|var[ep][a-z]+|Pi|Lambda)(?![a-z])/;

/** Characters. */
const QUICKLY_PARSED = 50_000;

/** A scene's YAML or JSON text, which can say where in it a mistake is. */
export class SceneFile {
  readonly name: string;
  /** Not checked yet. */
  readonly value: unknown;
  private readonly text: string;
  /** None for large JSON, whose mistakes are named by their keys. */
  private readonly document: Document | undefined;

  constructor(name: string, text: string) {
    this.name = name;
    checkSceneBytes(text.length, name);
    const json = text.length > QUICKLY_PARSED ? plainJson(text) : undefined;
    ({ text: this.text, document: this.document } = json ? { text, document: undefined } : this.parse(text));
    const value = this.document ? this.valueOf(this.document) : json;
    // Editors read this key.
    if (isRecord(value)) delete value.$schema;
    this.value = value;
  }

  private parse(text: string): ReturnType<typeof readYaml> {
    if (text.length > LIMITS.yamlBytes) {
      const fix = "write a longer scene as JSON, with up to 17 digits a number";
      throw new InputError(`YAML has at most ${LIMITS.yamlBytes} bytes; ${fix}`, [], this.name);
    }
    // The parser would take seconds to find this out, and may run out of stack.
    if (/(?:[[{?-]\s*){200}/.test(text.replace(/-{2,}/g, ""))) throw nestedTooDeeply([], this.name);
    try {
      return readYaml(text);
    } catch (error) {
      throw error instanceof RangeError ? nestedTooDeeply([], this.name) : error;
    }
  }

  private valueOf(document: Document): unknown {
    const [fault] = [...document.errors, ...document.warnings];
    if (fault?.code === "RESOURCE_EXHAUSTION") throw nestedTooDeeply([], this.name);
    const slashes = fault && /^[ \t]*\/\/.*/m.exec(this.text);
    if (slashes)
      throw this.errorAt(
        "a comment begins with #, in JSON too",
        [],
        [slashes.index, slashes.index + slashes[0].length],
      );
    if (fault) throw this.errorAt(explain(fault.code, fault.message), [], fault.pos);
    let aliases = 0;
    visit(document, {
      Collection: (_, collection, parents) => {
        if (parents.length > 2 * LIMITS.sceneNesting) throw nestedTooDeeply([], this.name);
        if (isMap(collection)) this.checkKeysDiffer(collection.items.map(({ key }) => key));
      },
      Alias: () => {
        if (++aliases > LIMITS.aliases)
          throw new InputError(`this has more than ${LIMITS.aliases} aliases; use a sweep instead`, [], this.name);
      },
      Scalar: (_, scalar, parents) => {
        this.checkEscapes(scalar);
        keepDigits(scalar, parents);
      },
    });
    try {
      // What the aliases stand for is shared, and its extent is checked with the scene.
      return document.toJS({ maxAliasCount: -1 });
    } catch (error) {
      throw new InputError(`${(error as Error).message}; put quotes around a value that starts with *`, [], this.name);
    }
  }

  /** The same error, with the file's name, line and column, and the line itself. */
  locate(error: InputError): InputError {
    const { path, place, reason } = error;
    let node = this.nodeAt(path);
    let span = place && ([place.start, place.end] as const);
    if (place && span && !isScalar(node.value)) {
      // Steps given as a list are parsed as one text, an entry a line.
      const lines = place.source.text.slice(0, place.start).split("\n");
      const column = lines[lines.length - 1].length;
      [node, span] = [this.nodeAt([...path, lines.length - 1]), [column, column + place.end - place.start]];
    }
    const target = reason.includes(`"${path.at(-1)}"`) && !place ? (node.key ?? node.value) : node.value;
    if (path.length > 0 && !this.document)
      return new InputError(reason, place ?? path, `${this.name}: ${path.join(".")}`);
    if (path.length === 0 || !target?.range) return new InputError(reason, place ?? path, this.name);
    if (!span || !isScalar(target))
      return this.errorAt(reason + this.commaHint(target.range[0], reason), path, [target.range[0], target.range[1]]);
    return this.errorAt(reason, path, [this.offsetOf(target, span[0]), this.offsetOf(target, span[1] - 1) + 1]);
  }

  private checkKeysDiffer(keys: readonly unknown[]): void {
    const seen = new Set<unknown>();
    for (const { value, range } of keys.filter(isScalar)) {
      if (seen.has(value) && range) throw this.errorAt("this key is given twice; remove one", [], [range[0], range[1]]);
      seen.add(value);
    }
  }

  private commaHint(at: number, reason: string): string {
    const line = this.text.slice(this.text.lastIndexOf("\n", at) + 1).split("\n", 1)[0];
    const [typed] = /(?<![\d.,])\d+,\d+(?![\d.])(?!,\d)/.exec(line) ?? [];
    return typed && reason.startsWith("expected")
      ? `; if ${typed} is one number, write ${typed.replace(",", ".")}`
      : "";
  }

  /** In double quotes `\frac` is a form feed and "rac", which would come back as a puzzling unknown name. */
  private checkEscapes({ type, range }: Scalar): void {
    const match = type === "QUOTE_DOUBLE" && range ? LATEX_AS_ESCAPE.exec(this.text.slice(range[0], range[1])) : null;
    if (!match || !range) return;
    const start = range[0] + match.index;
    throw this.errorAt(explain("BAD_DQ_ESCAPE", ""), [], [start, start + match[0].length]);
  }

  /** The deepest node on the path that is in the file. */
  private nodeAt(path: KeyPath): { key?: Node; value?: Node } {
    let found: { key?: Node; value?: Node } = {};
    let parent: unknown = this.document?.contents;
    for (const part of path) {
      const isPart = (key: unknown): boolean =>
        isScalar(key) && [key.value, canonicalName(String(key.value))].includes(part);
      const isInOtherCase = (key: unknown): boolean => isScalar(key) && lower(key.value) === lower(part);
      const items = isMap(parent) ? parent.items : [];
      const pair = items.find(({ key }) => isPart(key)) ?? items.find(({ key }) => isInOtherCase(key));
      const value = pair ? pair.value : (parent as { items?: unknown[] } | null)?.items?.[part as number];
      if (!pair && !isNode(value)) break;
      const key = isNode(pair?.key) ? pair.key : undefined;
      found = { key, value: isNode(value) ? value : key };
      parent = value;
    }
    return found;
  }

  /** Where a character of a string's value is in the file, past quotes, escapes and indentation. */
  private offsetOf(scalar: Scalar, index: number): number {
    const [start, end] = scalar.range ?? [0, 0];
    const isBlock = scalar.type?.startsWith("BLOCK");
    let offset = isBlock ? this.text.indexOf("\n", start) : scalar.type === "PLAIN" ? start - 1 : start;
    for (const character of String(scalar.value)
      .slice(0, index + 1)
      .split("")) {
      const next = /\s/.test(character) ? offset : this.text.indexOf(character, offset + 1);
      if (next < 0 || next >= end) break;
      offset = next;
    }
    return Math.max(start, offset);
  }

  private errorAt(reason: string, path: KeyPath, [start, end]: readonly [number, number]): InputError {
    const place: Place = { source: { path, text: this.text }, start, end };
    return new InputError(reason, place, `${this.name}:${formatPosition(place)}`);
  }
}

/** A list of nodes makes a scene too long for the YAML parser, but JSON's is quick. Not if it would round a number. */
function plainJson(text: string): unknown {
  if (/[[:,]\s*-?(?:0\.0*)?[1-9](?:\.?\d){17}/.test(text)) return undefined;
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const lower = (key: unknown): string => String(key).toLowerCase();

const QUANTITY_KEYS: unknown[] = [
  "x",
  "y",
  "center",
  "width",
  "params",
  "terminal",
  "roots",
  "markers",
  "orbits",
  "start",
  "starts",
  "tol",
  "rootradius",
];

/** In a sweep, `t` and `n` may be parameters. */
const OWN_KEYS: unknown[] = SCENE_KEYS.filter((key) => key !== "t" && key !== "n");

/** A number without quotes would be rounded to float64, which moves a deep view to another place. */
function keepDigits(scalar: Scalar, parents: readonly unknown[]): void {
  const typed = typeof scalar.value === "number" ? Decimal.parse(scalar.source ?? "") : undefined;
  const keys = parents.flatMap((node) => (isPair(node) && isScalar(node.key) ? [String(node.key.value)] : []));
  // What a sweep names and is no key of a scene is a parameter. Its ranges are stepped in float64.
  const isSwept = lower(keys.at(-2)) === "sweep" && !OWN_KEYS.includes(keys.at(-1));
  if (typed && (isSwept || keys.some((key) => QUANTITY_KEYS.includes(lower(key))))) scalar.value = typed.toJSON();
}

function explain(code: string, message: string): string {
  if (code === "MULTIPLE_DOCS") return "a file holds one scene; put this one in a file of its own";
  if (code === "TAB_AS_INDENT") return "some lines are indented with tabs and others with spaces; use one of them";
  if (code === "BAD_DQ_ESCAPE") return "a backslash in double quotes starts an escape; double it, or use single quotes";
  return `${message}; check the brackets and the indentation, and put a formula with YAML's own signs in single quotes`;
}
