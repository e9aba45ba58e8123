import { createHash } from "node:crypto";
import { InputError } from "../../language/input-error.ts";
import { openScene, panelOpener } from "../../platform/node/scene-files.ts";
import { hasNoPlane } from "../../scene/kinds.ts";
import { type Composition, compose, createLayer, type Layer, Layered } from "../../scene/layers.ts";
import { choiceLayer, choicesOf, textOf } from "../../scene/sweep.ts";
import type { Found } from "./find-scenes.ts";
import { figureName } from "./names.ts";

/** One figure of a batch. */
export interface Job {
  readonly name: string;
  /** Changes whenever the files would. */
  readonly fingerprint: string;
  /** Or what is wrong with it. */
  readonly composition: Composition | InputError;
}

export const sha256 = (data: string | Uint8Array): string => createHash("sha256").update(data).digest("hex");

/** The same list on every machine, bad scenes included, since shards divide it by position. */
export async function planJobs(scenes: readonly Found[], options: Layer, formats: readonly string[]): Promise<Job[]> {
  const jobs: Job[] = [];
  const names = new Set<string>();
  const add = (wanted: string, composition: Job["composition"]): void => {
    // Some file systems do not tell upper case from lower.
    let name = wanted;
    for (let copy = 2; names.has(name.toLowerCase()); copy++) name = `${wanted} (${copy})`;
    names.add(name.toLowerCase());
    const clashes = name !== wanted && !(composition instanceof InputError);
    const fix = "rename a scene, or give a name that tells them apart";
    const outcome = clashes ? new InputError(`another figure is already called "${wanted}"; ${fix}`, []) : composition;
    const content =
      outcome instanceof InputError
        ? outcome.reason
        : [outcome.page, ...outcome.planes].map(({ scene }) =>
            hasNoPlane(scene) ? scene : { ...scene, sweep: undefined },
          );
    jobs.push({
      name,
      composition: outcome,
      fingerprint: sha256(JSON.stringify([DYNPLANE_VERSION, formats, name, content])),
    });
  };
  const orFail = async (name: string, action: () => Promise<void>): Promise<void> => {
    try {
      await action();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      add(name, error);
    }
  };

  for (const found of scenes.length > 0 ? scenes : [undefined]) {
    const fileName = found?.name ?? "plane";
    await orFail(fileName, async () => {
      if (found?.isEmptyFolder)
        throw new InputError("this folder holds no .yaml or .json scenes; name other files one by one", [], found.path);
      const base = found ? await openScene(found.path) : createLayer({});
      const merged = new Layered([base, options]);
      const openPanel = panelOpener(found?.path ?? ".");
      // The sweep of a table or a plot gives its runs.
      const isOfRuns = hasNoPlane(merged.scene);
      for (const choice of isOfRuns ? [new Map()] : await choicesOf(merged, options)) {
        await orFail([fileName, ...[...choice.values()].map(textOf)].join(" "), async () => {
          const composition = await compose(
            base,
            isOfRuns ? [options] : [options, choiceLayer(choice, merged)],
            openPanel,
          );
          add(await composition.page.use((scene) => figureName(fileName, scene, choice)), composition);
        });
      }
    });
  }
  return jobs;
}
