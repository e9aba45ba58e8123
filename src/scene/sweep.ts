import { InputError, type KeyPath, wrongKey, wrongValue } from "../language/input-error.ts";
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
  const isKey = (name: string): boolean => SCENE_KEYS.some((key) => key === name && !isParameter(key, choice, scene));
  const keys = Object.fromEntries([...choice].filter(([name]) => isKey(name)));
  const params = [...choice].filter(([name]) => !isKey(name));
  return params.length > 0 ? { ...keys, params: { ...(keys.params as object), ...Object.fromEntries(params) } } : keys;
}

/** A formula may well have a parameter that is called like one of the rarer keys, such as spread or n. */
function isParameter(key: keyof Scene, choice: Choice, scene: Scene): boolean {
  if (["start", ...KIND_KEYS, ...RUN_KEYS].includes(key)) return mentions(scene, key);
  if (!EQUATION_KEYS.some((one) => one === key)) return false;
  const hasEquation = Boolean(scene.equation) || choice.has("equation");
  return !hasEquation || key in (scene.params ?? {});
}

/** A range as it was given: a record, or MATLAB's from:to or from:step:to. */
function rangeOf(given: unknown): Record<string, unknown> {
  if (typeof given !== "string") return isRecord(given) ? given : {};
  const parts = given.split(":").map((part) => (part.trim() ? Number(part) : Number.NaN));
  if (parts.length === 2) return { from: parts[0], to: parts[1], step: 1 };
  return parts.length === 3 ? { from: parts[0], step: parts[1], to: parts[2] } : {};
}

function valuesOf(given: unknown, path: KeyPath): readonly unknown[] {
  if (["sweep", "panels", "name"].includes(String(path[1])))
    throw wrongKey(`"${path[1]}" cannot be swept; remove it`, path);
  if (Array.isArray(given) && given.length > 0) return given;
  const range = rangeOf(given);
  const { from, to, step, count } = range as Record<string, number>;
  const isWellFormed = Object.keys(range).length === 3 && [from, to, step ?? count].every(Number.isFinite);
  // The allowance keeps 0.9 in 0.1:0.1:0.9.
  const length = count ?? Math.floor((to - from) / step + 1e-9) + 1;
  if (!isWellFormed || !Number.isInteger(length) || length < 1 || length > LIMITS.scenes) {
    const forms = "a list, from:step:to, { from, to, step } or { from, to, count }";
    throw wrongValue(`expected ${forms}, with 1 to ${LIMITS.scenes} values`, path);
  }
  // In 1:10:1 the step was probably meant as the end.
  const hasTypedStep = typeof given === "string" && given.split(":").length === 3;
  if (length === 1 && step !== undefined && (from !== to || (hasTypedStep && step > Math.abs(to)))) {
    throw new InputError(`the step ${step} passes the end ${to} at once; the order is from:step:to`, path);
  }
  const stride = step ?? (length > 1 ? (to - from) / (length - 1) : 0);
  // Rounding to 14 digits turns 0.30000000000000004 into 0.3, and adding 0 turns -0 into 0.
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
  return createLayer(sceneOfChoice(choice, merged.scene), ({ reason, path: [key, inner], code, details }) => {
    const name = String(key === "params" && choice.has(String(inner)) ? inner : key);
    const diagnosis = { code, details: { ...details, isSwept: true } };
    const swept = new InputError(`with ${textOf(choice.get(name))}: ${reason}`, ["sweep", name], undefined, diagnosis);
    return merged.blame(swept) as InputError;
  });
}
