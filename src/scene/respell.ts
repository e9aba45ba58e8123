import { InputError, type KeyPath } from "../language/input-error.ts";
import { isRecord } from "./check.ts";
import { KEYS, type Key, type Keys } from "./schema.ts";

const SWITCHES = new Map(Object.entries({ true: true, yes: true, on: true, false: false, no: false, off: false }));
const WORDS = ["auto", "each", "none"];

const inAnyCase = (text: string, names: readonly string[]): string | undefined =>
  names.find((name) => name.toLowerCase() === text.toLowerCase());

/** A scene with its keys and the names among its values in their own letter case. What is wrong is left to the check. */
export function respelled(value: unknown, keys: Keys = KEYS, path: KeyPath = []): unknown {
  if (!isRecord(value)) return value;
  const entries = new Map<string, unknown>();
  for (const [typed, entry] of Object.entries(value)) {
    const known = Object.hasOwn(keys, typed) ? typed : inAnyCase(typed, Object.keys(keys));
    if (known && entries.has(known))
      throw new InputError(`"${typed}" is given twice, in another letter case; remove one`, [...path, typed]);
    entries.set(known ?? typed, known ? respelledValue(entry, keys[known], [...path, known]) : entry);
  }
  return Object.fromEntries(entries);
}

function respelledValue(value: unknown, key: Key, path: KeyPath): unknown {
  const keys = key.holdsScenes ? KEYS : key.keys;
  if (Array.isArray(value) && (keys || key.choices))
    return value.map((entry, k) =>
      typeof entry === "string"
        ? (inAnyCase(entry, key.choices ?? []) ?? entry)
        : keys
          ? respelled(entry, keys, [...path, k])
          : entry,
    );
  if (typeof value !== "string") return keys ? respelled(value, keys, path) : value;
  // YAML leaves a number as text if it is in quotes, or has a typographic minus.
  const number = /^[-−–+]?[\d.]+(?:e[-−–+]?\d+)?$/i.test(value) ? Number(value.replace(/[−–]/g, "-")) : undefined;
  const readings = [value, inAnyCase(value, key.choices ?? WORDS), SWITCHES.get(value.toLowerCase()), number];
  return readings.find((reading) => reading !== undefined && key.schema.safeParse(reading).success) ?? value;
}
