import { InputError, type KeyPath } from "../language/input-error.ts";
import { LIMITS } from "../limits.ts";

export function checkSceneBytes(bytes: number, name?: string): void {
  if (bytes <= LIMITS.sceneBytes) return;
  throw new InputError(
    `this scene is larger than the limit of ${LIMITS.sceneBytes} bytes; shorten its lists`,
    [],
    name,
  );
}

/** What a number or a list counts for, beside the characters of texts and keys. */
const BYTES_PER_VALUE = 8;

/** A few lines of YAML aliases, or a program's object, can stand for a scene without end. */
export function checkExtent(scene: unknown): void {
  let bytes = 0;
  const path: KeyPath[number][] = [];
  const visit = (value: unknown): void => {
    bytes += typeof value === "string" ? value.length : BYTES_PER_VALUE;
    checkSceneBytes(bytes);
    if (typeof value !== "object" || value === null) return;
    // The message names only the outermost key, since the whole path would be long.
    if (path.length >= LIMITS.sceneNesting) throw nestedTooDeeply([path[0]]);
    for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
      bytes += typeof key === "string" ? key.length : 1;
      path.push(key);
      visit(value[key as keyof object]);
      path.pop();
    }
  };
  visit(scene);
}

export const nestedTooDeeply = (path: KeyPath, name?: string): InputError =>
  new InputError(
    `this is nested more than ${LIMITS.sceneNesting} deep, or holds itself; check the brackets`,
    path,
    name,
  );
