import { type Document, isMap, isNode, isPair, isScalar, type Node, parseDocument, type Scalar, visit } from "yaml";
import { formatPosition, InputError, type KeyPath, type Place } from "../language/input-error.ts";
import { canonicalName } from "../language/tokenize.ts";
import { Decimal } from "../numbers/decimal.ts";
import { SCENE_KEYS } from "./schema.ts";

const LATEX_AS_ESCAPE =
  /(?<!\\)\\(?:frac|tan|times|text|theta|tau|alpha|arc|approx|beta|right|rho|exp|eta|epsilon|var[ep]|Pi|Lambda)/;

/** A scene's YAML or JSON text, which can say where in it a mistake is. */
export class SceneFile {
  readonly name: string;
  /** Not checked yet. */
  readonly value: unknown;
  private readonly text: string;
  private readonly document: Document;

  constructor(name: string, text: string) {
    this.name = name;
    this.text = text.replace(/^\ufeff/, "");
    this.document = parseDocument(this.text, { prettyErrors: false, stringKeys: true, logLevel: "silent" });
    const [fault] = [...this.document.errors, ...this.document.warnings];
    if (fault) throw this.errorAt(explain(fault.code, fault.message), [], fault.pos);
    visit(this.document, {
      Scalar: (_, scalar, parents) => {
        this.checkEscapes(scalar);
        keepDigits(scalar, parents);
      },
    });
    try {
      this.value = this.document.toJS();
    } catch (error) {
      throw new InputError(`${(error as Error).message}; put quotes around a value that starts with *`, [], name);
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
    if (path.length === 0 || !target?.range) return new InputError(reason, place ?? path, this.name);
    if (!span || !isScalar(target)) return this.errorAt(reason, path, [target.range[0], target.range[1]]);
    return this.errorAt(reason, path, [this.offsetOf(target, span[0]), this.offsetOf(target, span[1] - 1) + 1]);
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
    let parent: unknown = this.document.contents;
    for (const part of path) {
      const isPart = (key: unknown): boolean =>
        isScalar(key) && [key.value, canonicalName(String(key.value))].includes(part);
      const pair = isMap(parent) ? parent.items.find((item) => isPart(item.key)) : undefined;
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
  "rootRadius",
];

/** In a sweep, `t` and `n` may be parameters. */
const OWN_KEYS: unknown[] = SCENE_KEYS.filter((key) => key !== "t" && key !== "n");

/** A number without quotes would be rounded to float64, which moves a deep view to another place. */
function keepDigits(scalar: Scalar, parents: readonly unknown[]): void {
  const typed = typeof scalar.value === "number" ? Decimal.parse(scalar.source ?? "") : undefined;
  const keys = parents.flatMap((node) => (isPair(node) && isScalar(node.key) ? [node.key.value] : []));
  // What a sweep names and is no key of a scene is a parameter. Its ranges are stepped in float64.
  const isSwept = keys.at(-2) === "sweep" && !OWN_KEYS.includes(keys.at(-1));
  if (typed && (isSwept || keys.some((key) => QUANTITY_KEYS.includes(key)))) scalar.value = typed.toJSON();
}

function explain(code: string, message: string): string {
  if (code === "DUPLICATE_KEY") return "this key is given twice; remove one";
  if (code === "MULTIPLE_DOCS") return "a file holds one scene; put this one in a file of its own";
  if (code === "TAB_AS_INDENT") return "YAML does not allow tabs here; indent with spaces";
  if (code === "BAD_DQ_ESCAPE") return "a backslash in double quotes starts an escape; double it, or use single quotes";
  return `${message}; check the brackets and the indentation, and put a formula with YAML's own signs in single quotes`;
}
