import { indexedLetter } from "../language/indexed.ts";
import { findMethod } from "../language/methods/catalogue.ts";
import { plainStart } from "../language/plain-text.ts";
import { canonicalName } from "../language/tokenize.ts";
import { figureKeys, type Scene } from "./scene.ts";
import { restateView } from "./view.ts";

/** Keys that cannot stand beside a key, and so give way when it is changed. */
const DISPLACES: Partial<Record<keyof Scene, readonly (keyof Scene)[]>> = {
  f: ["map", "problems"],
  equation: ["f", "map", "method", "steps"],
  method: ["steps", "map", "methods"],
  steps: ["method", "map", "methods"],
  map: ["f", "method", "steps", "problems", "methods"],
  start: ["starts"],
  x: ["center", "width"],
  y: ["center", "width"],
  center: ["x", "y"],
  width: ["x", "y"],
};

const PARTNERS = { x: "y", y: "x", center: "width", width: "center" } as const;

/** A scene with some keys changed, as options change a file. Both have been checked. */
export function overrideScene(base: Scene, changes: Scene): Scene {
  const changed = Object.keys(changes) as (keyof Scene)[];
  const scene = { ...base };
  for (const key of changed.flatMap((one) => DISPLACES[one] ?? [])) delete scene[key];
  for (const [key, partner] of Object.entries(PARTNERS)) {
    const kept = key in changes && !(partner in scene) && !(partner in changes) && restateView(base)[partner];
    if (kept) Object.assign(scene, { [partner]: kept });
  }
  Object.assign(scene, changes);
  if (base.figure && changes.figure) scene.figure = { ...figureKeys(base), ...figureKeys(changes) };

  if (base.table && changes.table) scene.table = { ...base.table, ...changes.table };
  if (base.settings && changes.settings) scene.settings = { ...base.settings, ...changes.settings };

  const replacesText = ["f", "map", "method", "steps", "equation"].some((key) => key in changes);
  const newNames = Object.keys(changes.params ?? {}).map(canonicalName);
  const inherited = Object.entries(base.params ?? {}).filter(
    ([name]) =>
      !newNames.includes(canonicalName(name)) && !(replacesText && mentions(base, name) && !mentions(scene, name)),
  );
  const params = { ...Object.fromEntries(inherited), ...changes.params };
  delete scene.params;
  return Object.keys(params).length > 0 ? { ...scene, params } : scene;
}

/** Whether a parameter may be in use. One that only the replaced method or formula used goes with it. */
export function mentions(scene: Scene, key: string): boolean {
  const name = canonicalName(key) ?? key;
  if (name === "n" && indexedLetter([scene.f ?? scene.map ?? []].flat(), new Set(["n"]))) return true;
  if (scene.method !== undefined && Object.hasOwn(findMethod(scene.method).params, name)) return true;
  const words =
    [scene.f, scene.map, scene.steps, scene.equation, scene.exact, scene.initial, scene.boundary, scene.past]
      .flat()
      .map((text) => plainStart(String(text ?? "")))
      .join(" ")
      .replace(/Df/g, "alpha")
      .match(/[\p{L}\p{N}_]+/gu) ?? [];
  // A short name may be part of a product without spaces, such as `2az`.
  const isIn = (word: string): boolean =>
    canonicalName(word) === name || word.replace(/^\d+|(?:[xyz]\d*)+$/g, "") === name;
  return words.some(isIn);
}
