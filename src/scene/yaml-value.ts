import { isMap, isScalar, type Scalar, visit, type YAMLError, type YAMLMap } from "yaml";
import { InputError } from "../language/input-error.ts";
import { LIMITS } from "../limits.ts";
import { Decimal } from "../numbers/decimal.ts";
import { nestedTooDeeply } from "./extent.ts";
import { errorAt, type YamlFile } from "./locate-error.ts";
import { SCENE_KEYS } from "./schema.ts";
import { keysAmong, readYaml } from "./yaml-document.ts";

// These functions turn YAML into plain values, and refuse what is wrong with it as YAML.

const HUNDREDS_OF_OPENINGS = /(?:[[{?-]\s*){200}/;

export function parseYamlFile(name: string, text: string): YamlFile {
  if (text.length > LIMITS.yamlBytes) {
    const fix = "write a longer scene as JSON, with up to 17 digits a number";
    throw new InputError(`YAML has at most ${LIMITS.yamlBytes} bytes; ${fix}`, [], name);
  }
  // The parser would take seconds to find this out, and may run out of stack. A rule of hyphens opens nothing.
  if (HUNDREDS_OF_OPENINGS.test(text.replace(/-{2,}/g, ""))) throw nestedTooDeeply([], name);
  try {
    return { name, ...readYaml(text) };
  } catch (error) {
    throw error instanceof RangeError ? nestedTooDeeply([], name) : error;
  }
}

export function valueOfYaml(file: YamlFile): unknown {
  const { name, document } = file;
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) throw syntaxError(file, fault);
  let aliases = 0;
  visit(document, {
    Collection(_, collection, parents) {
      // A level of keys is two parents: the map and the pair.
      if (parents.length > 2 * LIMITS.sceneNesting) throw nestedTooDeeply([], name);
      if (isMap(collection)) checkKeysDiffer(file, collection);
    },
    Alias() {
      aliases++;
      if (aliases > LIMITS.aliases)
        throw new InputError(`this has more than ${LIMITS.aliases} aliases; use a sweep instead`, [], name);
    },
    Scalar(_, scalar, parents) {
      checkEscapes(file, scalar);
      keepDigits(scalar, parents);
    },
  });
  try {
    // What the aliases stand for is shared, and its extent is checked with the scene.
    return document.toJS({ maxAliasCount: -1 });
  } catch (error) {
    throw new InputError(`${(error as Error).message}; put quotes around a value that starts with *`, [], name);
  }
}

const BAD_ESCAPE = "a backslash in double quotes starts an escape; double it, or use single quotes";

const REASONS: Partial<Record<YAMLError["code"], string>> = {
  MULTIPLE_DOCS: "a file holds one scene; put this one in a file of its own",
  TAB_AS_INDENT: "some lines are indented with tabs and others with spaces; use one of them",
  BAD_DQ_ESCAPE: BAD_ESCAPE,
};

function syntaxError(file: YamlFile, { code, message, pos }: YAMLError): InputError {
  if (code === "RESOURCE_EXHAUSTION") return nestedTooDeeply([], file.name);
  const slashComment = /^[ \t]*\/\/.*/m.exec(file.text);
  if (slashComment) {
    const start = slashComment.index;
    return errorAt(file, "a comment begins with #, in JSON too", [start, start + slashComment[0].length]);
  }
  const fix = "check the brackets and the indentation, and put a formula with YAML's own signs in single quotes";
  return errorAt(file, REASONS[code] ?? `${message}; ${fix}`, pos);
}

function checkKeysDiffer(file: YamlFile, map: YAMLMap): void {
  const seen = new Set<unknown>();
  for (const { key } of map.items) {
    if (!isScalar(key)) continue;
    if (seen.has(key.value) && key.range) throw errorAt(file, "this key is given twice; remove one", key.range);
    seen.add(key.value);
  }
}

const LATEX_AS_ESCAPE =
  /(?<!\\)\\(?:frac|tanh?|times|text[a-z]*|theta|tau|alpha|arc[a-z]+|approx|beta|right|rho|exp|eta|epsilon|var[ep][a-z]+|Pi|Lambda)(?![a-z])/;

/** In double quotes `\frac` is a form feed and "rac", which would come back as a puzzling unknown name. */
function checkEscapes(file: YamlFile, { type, range }: Scalar): void {
  if (type !== "QUOTE_DOUBLE" || !range) return;
  const [from, to] = range;
  const match = LATEX_AS_ESCAPE.exec(file.text.slice(from, to));
  if (!match) return;
  const start = from + match.index;
  throw errorAt(file, BAD_ESCAPE, [start, start + match[0].length]);
}

/** These keys, in lower case, take numbers with any number of digits. */
const QUANTITY_KEYS = [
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

/** Whatever else a sweep names is a parameter, and `t` and `n` may be parameters too. */
const NEVER_PARAMETERS: readonly unknown[] = SCENE_KEYS.filter((key) => key !== "t" && key !== "n");

/** A number without quotes would be rounded to float64, which moves a deep view to another place. */
function keepDigits(scalar: Scalar, parents: readonly unknown[]): void {
  if (typeof scalar.value !== "number") return;
  const typed = Decimal.parse(scalar.source ?? "");
  if (typed && takesAllDigits(keysAmong(parents))) scalar.value = typed.toJSON();
}

function takesAllDigits(keys: readonly string[]): boolean {
  // The ends of a sweep's range lie one key deeper, and are stepped in float64.
  const isSweptParameter = keys.at(-2)?.toLowerCase() === "sweep" && !NEVER_PARAMETERS.includes(keys.at(-1));
  return isSweptParameter || keys.some((key) => QUANTITY_KEYS.includes(key.toLowerCase()));
}
