import { InputError, type KeyPath } from "../language/input-error.ts";
import { LIMITS } from "../limits.ts";
import { isRecord } from "./check.ts";
import { EQUATION_KEYS, KIND_KEYS, RUN_KEYS } from "./kinds.ts";
import { createLayer, type Layer, type Layered } from "./layers.ts";
import { mentions } from "./override.ts";
import type { Scene } from "./scene.ts";
import { SCENE_KEYS } from "./schema.ts";

/** One value of each swept name, in the order in which the names were given. */
export type Choice = ReadonlyMap<string, unknown>;

export const textOf = (value: unknown): string => (typeof value === "object" ? JSON.stringify(value) : String(value));

export function checkNoSweep({ sweep }: Scene): void {
  if (sweep) throw new InputError("a sweep gives many figures; use dynplane batch, or remove it", ["sweep"]);
}

/** Every combination, the last name changing fastest. */
export function expandSweep(sweep: Scene["sweep"] = {}): Choice[] {
  const axes = Object.entries(sweep).map(([name, values]) => [name, valuesOf(values, ["sweep", name])] as const);
  if (axes.reduce((count, [, values]) => count * values.length, 1) > LIMITS.scenes) {
    throw new InputError(`this gives more than ${LIMITS.scenes} scenes; sweep fewer values`, ["sweep"]);
  }
  const extend = (choices: Choice[], [name, values]: (typeof axes)[number]): Choice[] =>
    choices.flatMap((choice) => values.map((value) => new Map(choice).set(name, value)));
  return axes.reduce(extend, [new Map()]);
}

/** The keys that a choice sets, not checked yet. A name that is no scene key is a parameter. */
function sceneOfChoice(choice: Choice, scene: Scene = {}): Record<string, unknown> {
  // A formula may well have a parameter called spread.
  const yields = (key: keyof Scene): boolean =>
    (["start", ...KIND_KEYS, ...RUN_KEYS].includes(key) && mentions(scene, key)) ||
    (EQUATION_KEYS.some((one) => one === key) &&
      ((!scene.equation && !choice.has("equation")) || key in (scene.params ?? {})));
  const isKey = ([name]: [string, unknown]): boolean => SCENE_KEYS.some((key) => key === name && !yields(key));
  const keys = Object.fromEntries([...choice].filter(isKey));
  const params = [...choice].filter((entry) => !isKey(entry));
  return params.length > 0 ? { ...keys, params: { ...(keys.params as object), ...Object.fromEntries(params) } } : keys;
}

function valuesOf(given: unknown, path: KeyPath): readonly unknown[] {
  if (["sweep", "panels", "name"].includes(String(path[1])))
    throw new InputError(`"${path[1]}" cannot be swept; remove it`, path);
  if (Array.isArray(given) && given.length > 0) return given;
  const parts =
    typeof given === "string" ? given.split(":").map((part) => (part.trim() ? Number(part) : Number.NaN)) : [];
  const typed = { 2: { from: parts[0], to: parts[1], step: 1 }, 3: { from: parts[0], step: parts[1], to: parts[2] } }[
    parts.length
  ];
  const range: Record<string, unknown> = typed ?? (isRecord(given) ? given : {});
  const { from, to, step, count } = range as Record<string, number>;
  const isWellFormed = Object.keys(range).length === 3 && [from, to, step ?? count].every(Number.isFinite);
  // The allowance keeps 0.9 in 0.1:0.1:0.9.
  const length = count ?? Math.floor((to - from) / step + 1e-9) + 1;
  if (!isWellFormed || !Number.isInteger(length) || length < 1 || length > LIMITS.scenes) {
    const forms = "a list, from:step:to, { from, to, step } or { from, to, count }";
    throw new InputError(`expected ${forms}, with 1 to ${LIMITS.scenes} values`, path);
  }
  if (length === 1 && step !== undefined && (from !== to || (parts.length === 3 && step > Math.abs(to)))) {
    throw new InputError(`the step ${step} passes the end ${to} at once; the order is from:step:to`, path);
  }
  const stride = step ?? (length > 1 ? (to - from) / (length - 1) : 0);
  const decimals = Math.min(100, Math.max(0, 13 - Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to))))));
  return Array.from({ length }, (_, k) => Number((from + k * stride).toFixed(decimals)) + 0);
}

export const choicesOf = (merged: Layered, options: Layer): Promise<Choice[]> =>
  merged.use((scene) => expandSweep(withoutFixed(scene.sweep, options)));

/** Options win, so a value that one gives ends a file's sweep of that name. */
function withoutFixed(sweep: Layer["scene"]["sweep"], { scene }: Layer): Layer["scene"]["sweep"] {
  const isFixed = (name: string): boolean => name in scene || name in (scene.params ?? {});
  return scene.sweep ? sweep : Object.fromEntries(Object.entries(sweep ?? {}).filter(([name]) => !isFixed(name)));
}

export function choiceLayer(choice: Choice, merged: Layered): Layer {
  return createLayer(sceneOfChoice(choice, merged.scene), ({ reason, path: [key, inner] }) => {
    const name = String(key === "params" && choice.has(String(inner)) ? inner : key);
    return merged.blame(new InputError(`with ${textOf(choice.get(name))}: ${reason}`, ["sweep", name])) as InputError;
  });
}
