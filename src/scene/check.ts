import { GREEK_LETTERS } from "../language/greek.ts";
import { InputError, type KeyPath } from "../language/input-error.ts";
import { didYouMean } from "../language/suggest.ts";
import { LIMITS } from "../limits.ts";
import { checkExtent } from "./extent.ts";
import type { Scene } from "./scene.ts";
import { KEYS, type Keys } from "./schema.ts";

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Checks every key's type and range. What the keys mean together is checked when the scene is resolved. */
export function checkScene(input: unknown): Scene {
  checkExtent(input);
  return checkBoundedScene(input);
}

/** For one whose extent has been checked. */
export function checkBoundedScene(input: unknown): Scene {
  if (!isRecord(input)) throw new InputError(`a scene is a set of keys, such as "f: z^3 - 1", not ${show(input)}`, []);
  checkKeys(input, KEYS, []);
  return input;
}

const COUNTED = ["params", "steps", "palette", "markers", "orbits"];

function checkKeys(input: Record<string, unknown>, keys: Keys, parent: KeyPath): void {
  for (const [name, value] of Object.entries(input)) {
    if (!Object.hasOwn(keys, name))
      throw new InputError(`unknown key "${name.slice(0, 60)}"${adviceOn(name, keys)}`, [...parent, name]);
    const { schema, expected, choices = [], keys: inner } = keys[name];
    if (COUNTED.includes(name) && typeof value === "object" && Object.keys(value ?? {}).length > LIMITS.entries)
      throw new InputError(`this has more than ${LIMITS.entries} entries; shorten it`, [...parent, name]);
    if (inner && isRecord(value)) checkKeys(value, inner, [...parent, name]);
    if (inner && Array.isArray(value))
      for (const [k, entry] of value.entries()) if (isRecord(entry)) checkKeys(entry, inner, [...parent, name, k]);
    const issue = value === undefined ? undefined : schema.safeParse(value).error?.issues[0];
    if (issue) {
      const path = [...parent, name, ...issue.path.filter((part) => typeof part !== "symbol")];
      const suggestion = adviceOnValue(name, value, choices);
      throw new InputError(`expected ${expected}, but got ${show(value)}${suggestion}`, path);
    }
  }
}

function adviceOnValue(name: string, value: unknown, choices: readonly string[]): string {
  if (name === "order" && Number(value) < 1)
    return "; the order of a derivative goes in D[...], or in the parameter alpha";
  if (Array.isArray(value) && value.some((entry) => /^\S*\d +[-+]?[\d.]+$/.test(String(entry))))
    return "; put commas between the entries";
  return typeof value === "string" ? didYouMean(value, choices) : "";
}

const NAMES_ELSEWHERE = new Map(
  Object.entries({
    f: "function formula problem system",
    params: "parameters parameter",
    maxIter: "maxiterations itmax niter nmax kmax",
    tol: "tolerance eps epsilon",
    size: "resolution pixels points",
    start: "x0 z0 guess",
    steps: "scheme",
    x: "xlim xrange",
    y: "ylim yrange",
  }).flatMap(([key, names]) => names.split(" ").map((name) => [name, key] as const)),
);

function adviceOn(name: string, keys: Keys): string {
  const bare = name.toLowerCase().replace(/[\s_-]/g, "");
  const own = Object.keys(keys);
  const other = keys === KEYS ? NAMES_ELSEWHERE.get(bare) : undefined;
  const meant = own.find((key) => key.toLowerCase() === bare) ?? other;
  if (meant) return `; did you mean "${meant}"?`;
  const home = keys === KEYS && Object.entries(KEYS).find(([, key]) => key.keys && Object.hasOwn(key.keys, name));
  if (home) return `; it belongs under ${home[0]}`;
  if (keys !== KEYS && Object.hasOwn(KEYS, name)) return "; it belongs at the top level, without indentation";
  if (keys === KEYS && GREEK_LETTERS.some((letter) => letter.name === name || letter.lower === name))
    return `; a parameter belongs under params, as in params: { ${name}: 1 }`;
  if (/^\w+:\S/.test(name)) return "; put a space after the colon";
  return didYouMean(name, own) || `; the keys are ${own.join(", ")}`;
}

function show(value: unknown, depth = 0): string {
  if (value === null || value === undefined) return "nothing";
  if (typeof value !== "object") return typeof value === "string" ? `"${value.slice(0, 60)}"` : String(value);
  const entries = depth < 2 ? Object.entries(value) : [];
  const shown = entries
    .slice(0, 5)
    .map(([name, entry]) => (isRecord(value) ? `${name}: ` : "") + show(entry, depth + 1));
  const inside = [...shown, ...(entries.length > 5 || depth >= 2 ? ["…"] : [])].join(", ");
  return isRecord(value) ? `{ ${inside} }` : `[${inside}]`;
}
