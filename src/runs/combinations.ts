import { InputError } from "../language/input-error.ts";
import { LIMITS } from "../limits.ts";
import { createLayer, type Layer, Layered } from "../scene/layers.ts";
import { mentions } from "../scene/override.ts";
import type { Scene } from "../scene/scene.ts";
import { choiceLayer, choicesOf } from "../scene/sweep.ts";

const LISTS = ["problems", "starts", "methods"] as const;

/** One run's keys, and what its entries are called. */
export interface Combination {
  readonly layered: Layered;
  readonly scene: Scene;
  readonly labels: { readonly problems?: string; readonly methods?: string };
}

/** Every problem from every start with every method, and each of those through the sweep. `overrides` is as in a composition. */
export async function combinationsOf(plane: Layered, overrides: number): Promise<Combination[]> {
  const cut = plane.layers.length - overrides;
  const [own, options] = [plane.layers.slice(0, cut), plane.layers.slice(cut)];
  const choices = await choicesOf(plane, options.at(-1) ?? createLayer({}));
  const lists = LISTS.map((key) => entriesOf(plane, key));
  if (lists.reduce((count, { length }) => count * length, choices.length) > LIMITS.runs)
    throw plane.blame(new InputError(`this gives more than ${LIMITS.runs} runs; shorten a list`, []));

  const all = lists[0].flatMap((problem) =>
    lists[1].flatMap((start) =>
      lists[2].flatMap((method) =>
        choices.map((choice) => ({
          layered: new Layered([...own, problem, start, method, ...options, choiceLayer(choice, plane)]),
          labels: { problems: problem.scene.label?.toString(), methods: method.scene.label?.toString() },
        })),
      ),
    ),
  );
  // A parameter that only some of the methods have is left out of the others, which may then be the same run.
  const usedBySome = new Map<string, boolean>();
  const isUsed = (name: string): boolean => {
    if (!usedBySome.has(name))
      usedBySome.set(
        name,
        all.some(({ layered }) => uses(layered, name)),
      );
    return usedBySome.get(name) as boolean;
  };
  const runs = all.map(({ layered, labels }): Combination => {
    const params = Object.entries(layered.scene.params ?? {}).filter(([name]) => uses(layered, name) || !isUsed(name));
    return { layered, labels, scene: { ...layered.scene, params: Object.fromEntries(params) } };
  });
  const keyOf = ({ scene, labels }: Combination): string =>
    JSON.stringify([labels, { ...scene, problems: 0, starts: 0, methods: 0, sweep: 0 }]);
  return [...new Map(runs.map((run) => [keyOf(run), run])).values()];
}

function uses(layered: Layered, name: string): boolean {
  try {
    return mentions(layered.scene, name);
  } catch (error) {
    throw layered.blame(error);
  }
}

/** `steps` is the scene's own method. */
const methodNamed = (method: string, { steps }: Scene): Scene => (method === "steps" && steps ? {} : { method });

function entriesOf(plane: Layered, key: (typeof LISTS)[number]): Layer[] {
  const entries: readonly unknown[] | undefined = plane.scene[key];
  if (!entries) return [createLayer({})];
  return entries.map((entry, k) => {
    const locate = (error: InputError): InputError => plane.blame(error.under([key, k])) as InputError;
    const layer = createLayer(
      key === "starts" ? { start: entry } : typeof entry === "string" ? methodNamed(entry, plane.scene) : entry,
      locate,
    );
    const nested = [...LISTS, "sweep", "panels"].find((name) => name in layer.scene);
    if (nested) throw locate(new InputError(`an entry is part of one run; move "${nested}" out of it`, [nested]));
    return layer;
  });
}
