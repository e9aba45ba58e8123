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

/** A view is given by one of two pairs of keys. */
const PARTNERS = { x: "y", y: "x", center: "width", width: "center" } as const;

/** Changing one of these can leave a parameter without a use. */
const FORMULA_KEYS = ["f", "map", "method", "steps", "equation"];

/** A scene with some keys changed, as options change a file. Both have been checked. */
export function overrideScene(base: Scene, changes: Scene): Scene {
  const scene = withoutDisplacedKeys(base, changes);
  keepRestOfView(scene, base, changes);
  Object.assign(scene, changes);

  // These keys hold keys of their own, which are changed one by one.
  if (base.figure && changes.figure) scene.figure = { ...figureKeys(base), ...figureKeys(changes) };
  if (base.table && changes.table) scene.table = { ...base.table, ...changes.table };
  if (base.settings && changes.settings) scene.settings = { ...base.settings, ...changes.settings };

  const params = { ...inheritedParams(base, changes, scene), ...changes.params };
  delete scene.params;
  return Object.keys(params).length > 0 ? { ...scene, params } : scene;
}

function withoutDisplacedKeys(base: Scene, changes: Scene): Scene {
  const scene = { ...base };
  for (const changed of Object.keys(changes) as (keyof Scene)[]) {
    for (const key of DISPLACES[changed] ?? []) delete scene[key];
  }
  return scene;
}

/** If one key of a pair is changed, such as `width` over a file with `x` and `y`, its partner comes from the old view. */
function keepRestOfView(scene: Scene, base: Scene, changes: Scene): void {
  for (const [key, partner] of Object.entries(PARTNERS)) {
    const lacksPartner = key in changes && !(partner in changes) && !(partner in scene);
    if (!lacksPartner) continue;
    const value = restateView(base)[partner];
    if (value) Object.assign(scene, { [partner]: value });
  }
}

/** A parameter stays unless it is given anew, in any spelling, or only a replaced method or formula used it. */
function inheritedParams(base: Scene, changes: Scene, result: Scene): Scene["params"] {
  const givenAnew = Object.keys(changes.params ?? {}).map(canonicalName);
  const changesFormulas = FORMULA_KEYS.some((key) => key in changes);
  const hasLostItsUse = (name: string): boolean => changesFormulas && mentions(base, name) && !mentions(result, name);
  const kept = Object.entries(base.params ?? {}).filter(
    ([name]) => !givenAnew.includes(canonicalName(name)) && !hasLostItsUse(name),
  );
  return Object.fromEntries(kept);
}

/** Whether a parameter may be in use. It looks at words and does not parse, since the formulas may still have mistakes. */
export function mentions(scene: Scene, key: string): boolean {
  const name = canonicalName(key) ?? key;
  // A system that is written with an index has n unknowns.
  if (name === "n" && indexedLetter([scene.f ?? scene.map ?? []].flat(), new Set(["n"]))) return true;
  if (scene.method !== undefined && Object.hasOwn(findMethod(scene.method).params, name)) return true;
  return wordsIn(scene).some((word) => canonicalName(word) === name || withoutFactors(word) === name);
}

function wordsIn({ f, map, steps, equation, exact, initial, boundary, past }: Scene): string[] {
  const formulas = [f, map, steps, equation, exact, initial, boundary, past].flat();
  const text = formulas.map((formula) => plainStart(String(formula ?? ""))).join(" ");
  // The fractional derivative Df has the order alpha.
  return text.replaceAll("Df", "alpha").match(/[\p{L}\p{N}_]+/gu) ?? [];
}

/** A short name may be part of a product without spaces, as `a` is of `2az`. */
const withoutFactors = (word: string): string => word.replace(/^\d+|(?:[xyz]\d*)+$/g, "");
