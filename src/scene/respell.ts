import { type KeyPath, wrongKey } from "../language/input-error.ts";
import { isRecord } from "./check.ts";
import { KEYS, type Key, type Keys } from "./schema.ts";

const SWITCHES = new Map(Object.entries({ true: true, yes: true, on: true, false: false, no: false, off: false }));
/** Some keys take one of these words in place of a number. */
const WORDS = ["auto", "each", "none"];

const inAnyCase = (text: string, names: readonly string[]): string | undefined =>
  names.find((name) => name.toLowerCase() === text.toLowerCase());

/** A scene with its keys and the names among its values in their own letter case. What is wrong is left to the check. */
export function respelled(value: unknown, keys: Keys = KEYS, path: KeyPath = []): unknown {
  if (!isRecord(value)) return value;
  const entries = new Map<string, unknown>();
  for (const [typed, entry] of Object.entries(value)) {
    const known = Object.hasOwn(keys, typed) ? typed : inAnyCase(typed, Object.keys(keys));
    if (!known) {
      entries.set(typed, entry);
      continue;
    }
    if (entries.has(known))
      throw wrongKey(`"${typed}" is given twice, in another letter case; remove one`, [...path, typed]);
    entries.set(known, respelledValue(entry, keys[known], [...path, known]));
  }
  return Object.fromEntries(entries);
}

function respelledValue(value: unknown, key: Key, path: KeyPath): unknown {
  if (typeof value === "string") return respelledText(value, key);
  const innerKeys = key.holdsScenes ? KEYS : key.keys;
  if (Array.isArray(value) && (innerKeys || key.choices)) {
    return value.map((entry, k) => {
      if (typeof entry === "string") return inAnyCase(entry, key.choices ?? []) ?? entry;
      return innerKeys ? respelled(entry, innerKeys, [...path, k]) : entry;
    });
  }
  return innerKeys ? respelled(value, innerKeys, path) : value;
}

/** Gives the first reading that the key accepts: the text itself, a name, a switch or a number. */
function respelledText(text: string, { schema, choices = WORDS }: Key): unknown {
  const readings = [text, inAnyCase(text, choices), SWITCHES.get(text.toLowerCase()), numberIn(text)];
  return readings.find((reading) => reading !== undefined && schema().safeParse(reading).success) ?? text;
}

/** YAML leaves a number as text if it is in quotes, or has a typographic minus. */
function numberIn(text: string): number | undefined {
  const plain = text.replace(/[−–]/g, "-");
  return /^[-+]?[\d.]+(?:e[-+]?\d+)?$/i.test(plain) ? Number(plain) : undefined;
}
