import { GREEK_LETTERS } from "../language/greek.ts";
import { InputError, type KeyPath, wrongKey, wrongValue } from "../language/input-error.ts";
import { didYouMean } from "../language/suggest.ts";
import { LIMITS } from "../limits.ts";
import { checkExtent } from "./extent.ts";
import type { Scene } from "./scene.ts";
import { KEYS, type Key, type Keys } from "./schema.ts";

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Checks every key's type and range. What the keys mean together is checked when the scene is resolved. */
export function checkScene(input: unknown): Scene {
  checkExtent(input);
  return checkBoundedScene(input);
}

/** Does the same for a scene whose extent has been checked. */
export function checkBoundedScene(input: unknown): Scene {
  if (!isRecord(input)) throw new InputError(`a scene is a set of keys, such as "f: z^3 - 1", not ${show(input)}`, []);
  checkKeys(input, KEYS, []);
  return input;
}

/** The schema gives these keys no greatest length, so their entries are counted here. */
const COUNTED_KEYS = ["params", "steps", "palette", "markers", "orbits"];

/** A message shows no more than this of what was given. */
const SHOWN = { characters: 60, entries: 5, depth: 2 };

function checkKeys(input: Record<string, unknown>, keys: Keys, parent: KeyPath): void {
  for (const [name, value] of Object.entries(input)) {
    const path = [...parent, name];
    if (!Object.hasOwn(keys, name))
      throw wrongKey(`unknown key "${name.slice(0, SHOWN.characters)}"${adviceOnKey(name, keys)}`, path);
    if (value === undefined) continue;
    const key = keys[name];
    if (COUNTED_KEYS.includes(name)) checkEntryCount(value, path);
    if (key.keys) checkInnerKeys(value, key.keys, path);
    checkValue(name, value, key, path);
  }
}

function checkEntryCount(value: unknown, path: KeyPath): void {
  const count = typeof value === "object" && value !== null ? Object.keys(value).length : 0;
  if (count > LIMITS.entries) throw new InputError(`this has more than ${LIMITS.entries} entries; shorten it`, path);
}

function checkInnerKeys(value: unknown, keys: Keys, path: KeyPath): void {
  if (isRecord(value)) checkKeys(value, keys, path);
  if (!Array.isArray(value)) return;
  for (const [k, entry] of value.entries()) if (isRecord(entry)) checkKeys(entry, keys, [...path, k]);
}

function checkValue(
  name: string,
  value: unknown,
  { schema, expected, choices = [], isPair }: Key,
  path: KeyPath,
): void {
  const issue = schema().safeParse(value).error?.issues[0];
  if (!issue) return;
  const within = issue.path.filter((part) => typeof part !== "symbol");
  const advice = adviceOnValue(name, value, choices);
  throw wrongValue(`expected ${expected}, but got ${show(value)}${advice}`, [...path, ...within], {
    wantsPair: isPair,
  });
}

const NUMBERS_WITHOUT_COMMA = /^\S*\d +[-+]?[\d.]+$/;

function adviceOnValue(name: string, value: unknown, choices: readonly string[]): string {
  if (name === "order" && Number(value) < 1)
    return "; the order of a derivative goes in D[...], or in the parameter alpha";
  if (Array.isArray(value) && value.some((entry) => NUMBERS_WITHOUT_COMMA.test(String(entry))))
    return "; put commas between the entries";
  return typeof value === "string" ? didYouMean(value, choices) : "";
}

/** What papers and other programs call some of the keys. */
const OTHER_NAMES: Readonly<Record<string, readonly string[]>> = {
  f: ["function", "formula", "problem", "system"],
  params: ["parameters", "parameter"],
  maxIter: ["maxiterations", "itmax", "niter", "nmax", "kmax"],
  tol: ["tolerance", "eps", "epsilon"],
  size: ["resolution", "pixels", "points"],
  start: ["x0", "z0", "guess"],
  steps: ["scheme"],
  x: ["xlim", "xrange"],
  y: ["ylim", "yrange"],
};

function adviceOnKey(name: string, keys: Keys): string {
  const meant = keyMeantBy(name, keys);
  if (meant) return `; did you mean "${meant}"?`;
  const home = properPlaceOf(name, keys);
  if (home) return `; ${home}`;
  if (/^\w+:\S/.test(name)) return "; put a space after the colon";
  const known = Object.keys(keys);
  return didYouMean(name, known) || `; the keys are ${known.join(", ")}`;
}

/** Finds a key that was typed with other separators or in another letter case, or by another of its names. */
function keyMeantBy(name: string, keys: Keys): string | undefined {
  const bare = name.toLowerCase().replace(/[\s_-]/g, "");
  const own = Object.keys(keys).find((key) => key.toLowerCase() === bare);
  if (own || keys !== KEYS) return own;
  return Object.keys(OTHER_NAMES).find((key) => OTHER_NAMES[key].includes(bare));
}

/** Says where a name belongs, if it is right at another level of the scene. */
function properPlaceOf(name: string, keys: Keys): string | undefined {
  if (keys !== KEYS) return Object.hasOwn(KEYS, name) ? "it belongs at the top level, without indentation" : undefined;
  for (const [parent, { keys: inner = {} }] of Object.entries(KEYS)) {
    if (Object.hasOwn(inner, name)) return `it belongs under ${parent}`;
  }
  const isGreek = GREEK_LETTERS.some((letter) => letter.name === name || letter.lower === name);
  return isGreek ? `a parameter belongs under params, as in params: { ${name}: 1 }` : undefined;
}

function show(value: unknown, depth = 0): string {
  if (value === null || value === undefined) return "nothing";
  if (typeof value === "string") return `"${value.slice(0, SHOWN.characters)}"`;
  if (typeof value !== "object") return String(value);
  const inside = depth < SHOWN.depth ? showEntries(value, depth + 1) : "…";
  return Array.isArray(value) ? `[${inside}]` : `{ ${inside} }`;
}

function showEntries(collection: object, depth: number): string {
  const entries = Object.entries(collection);
  const shown = entries
    .slice(0, SHOWN.entries)
    .map(([name, entry]) => (Array.isArray(collection) ? show(entry, depth) : `${name}: ${show(entry, depth)}`));
  if (entries.length > SHOWN.entries) shown.push("…");
  return shown.join(", ");
}
