import { InputError, wrongKey } from "../language/input-error.ts";
import { LIMITS } from "../limits.ts";
import { createLayer, type Layer, Layered } from "../scene/layers.ts";
import { mentions } from "../scene/override.ts";
import type { Scene } from "../scene/scene.ts";
import { choiceLayer, choicesOf } from "../scene/sweep.ts";
import type { Labels } from "./naming.ts";

const LISTS = ["problems", "starts", "methods"] as const;

/** One run's keys, and what its entries are called. */
export interface Combination {
  readonly layered: Layered;
  readonly scene: Scene;
  readonly labels: Labels;
}

/**
 * Every problem from every start with every method, and each of those through the sweep. The last `overrides` layers of
 * the plane are options, which win over the entries of the lists too.
 */
export async function combinationsOf(plane: Layered, overrides: number): Promise<Combination[]> {
  const ownCount = plane.layers.length - overrides;
  const own = plane.layers.slice(0, ownCount);
  const options = plane.layers.slice(ownCount);
  const choices = await choicesOf(plane, options.at(-1) ?? createLayer({}));
  const problems = entriesOf(plane, "problems");
  const starts = entriesOf(plane, "starts");
  const methods = entriesOf(plane, "methods");
  if (choices.length * problems.length * starts.length * methods.length > LIMITS.runs)
    throw plane.blame(new InputError(`this gives more than ${LIMITS.runs} runs; shorten a list`, []));

  const all: Combination[] = [];
  for (const problem of problems) {
    for (const start of starts) {
      for (const method of methods) {
        const labels = { problem: problem.scene.label?.toString(), method: method.scene.label?.toString() };
        for (const choice of choices) {
          const layered = new Layered([...own, problem, start, method, ...options, choiceLayer(choice, plane)]);
          all.push({ layered, labels, scene: layered.scene });
        }
      }
    }
  }
  return withoutRepeats(withoutOthersParameters(all));
}

/** A parameter that only some of the methods have is left out of the others. One that none has stays, to be reported. */
function withoutOthersParameters(all: readonly Combination[]): Combination[] {
  const known = new Map<string, boolean>();
  const isUsedBySome = (name: string): boolean => {
    const isUsed = known.get(name) ?? all.some(({ layered }) => uses(layered, name));
    known.set(name, isUsed);
    return isUsed;
  };
  return all.map(({ layered, labels, scene }) => {
    const params = Object.entries(scene.params ?? {}).filter(([name]) => uses(layered, name) || !isUsedBySome(name));
    return { layered, labels, scene: { ...scene, params: Object.fromEntries(params) } };
  });
}

/** A sweep over a parameter gives the same run again and again for a method that does not have it. */
function withoutRepeats(all: readonly Combination[]): Combination[] {
  const keyOf = ({ scene, labels }: Combination): string => {
    const { problems, starts, methods, sweep, ...keysOfRun } = scene;
    return JSON.stringify([labels, keysOfRun]);
  };
  return [...new Map(all.map((combination) => [keyOf(combination), combination])).values()];
}

function uses(layered: Layered, name: string): boolean {
  try {
    return mentions(layered.scene, name);
  } catch (error) {
    throw layered.blame(error);
  }
}

/** The keys that an entry of a list stands for. A name is that of a method, where `steps` is the scene's own. */
function keysOfEntry(list: (typeof LISTS)[number], entry: unknown, { steps }: Scene): unknown {
  if (list === "starts") return { start: entry };
  if (typeof entry !== "string") return entry;
  return entry === "steps" && steps ? {} : { method: entry };
}

function entriesOf(plane: Layered, key: (typeof LISTS)[number]): Layer[] {
  const entries: readonly unknown[] | undefined = plane.scene[key];
  if (!entries) return [createLayer({})];
  return entries.map((entry, k) => {
    const locate = (error: InputError): InputError => plane.blame(error.under([key, k])) as InputError;
    const layer = createLayer(keysOfEntry(key, entry, plane.scene), locate);
    const nested = [...LISTS, "sweep", "panels"].find((name) => name in layer.scene);
    if (nested) throw locate(wrongKey(`an entry is part of one run; move "${nested}" out of it`, [nested]));
    return layer;
  });
}
