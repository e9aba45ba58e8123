import { createHash } from "node:crypto";
import { InputError } from "../../language/input-error.ts";
import { openScene, panelOpener } from "../../platform/node/scene-files.ts";
import { type Composition, compose, createLayer, type Layer, Layered } from "../../scene/layers.ts";
import { type Choice, choiceLayer, choicesOf, textOf } from "../../scene/sweep.ts";
import type { Found } from "./find-scenes.ts";
import { figureName } from "./names.ts";

/** One figure of a batch. */
export interface Job {
  readonly name: string;
  /** It changes whenever the files would. */
  readonly fingerprint: string;
  /** What the figure shows, or what is wrong with its scene. */
  readonly composition: Composition | InputError;
}

export const sha256 = (data: string | Uint8Array): string => createHash("sha256").update(data).digest("hex");

/** The same list on every machine, bad scenes included, since shards divide it by position. */
export async function planJobs(scenes: readonly Found[], options: Layer, formats: readonly string[]): Promise<Job[]> {
  const list = new JobList(formats);
  if (scenes.length === 0) await list.orFailure(NAME_WITHOUT_FILE, () => addFigures(list, undefined, options));
  for (const found of scenes) await list.orFailure(found.name, () => addFigures(list, found, options));
  return list.jobs;
}

const NAME_WITHOUT_FILE = "plane";

/** Adds the figures of one file, or of the options alone. */
async function addFigures(list: JobList, found: Found | undefined, options: Layer): Promise<void> {
  if (found?.isEmptyFolder)
    throw new InputError("this folder holds no .yaml or .json scenes; name other files one by one", [], found.path);
  const fileName = found?.name ?? NAME_WITHOUT_FILE;
  const base = found ? await openScene(found.path) : createLayer({});
  const merged = new Layered([base, options]);
  const openPanel = panelOpener(found?.path ?? ".");

  // The sweep of a plane gives a figure for each choice. That of a table or a plot gives its rows or its lines.
  const sweepsFigures = merged.checked.type === "plane";
  const choices: Choice[] = sweepsFigures ? await choicesOf(merged, options) : [new Map()];
  for (const choice of choices) {
    await list.orFailure([fileName, ...[...choice.values()].map(textOf)].join(" "), async () => {
      const overrides = sweepsFigures ? [options, choiceLayer(choice, merged)] : [options];
      const composition = await compose(base, overrides, openPanel);
      list.add(await composition.page.use((scene) => figureName(fileName, scene, choice)), composition);
    });
  }
}

class JobList {
  readonly jobs: Job[] = [];
  private readonly formats: readonly string[];
  /** The names are kept in lower case, since some file systems do not tell it from upper case. */
  private readonly names = new Set<string>();

  constructor(formats: readonly string[]) {
    this.formats = formats;
  }

  add(wanted: string, given: Job["composition"]): void {
    let name = wanted;
    for (let copy = 2; this.names.has(name.toLowerCase()); copy++) name = `${wanted} (${copy})`;
    this.names.add(name.toLowerCase());
    const clashes = name !== wanted && !(given instanceof InputError);
    const fix = "rename a scene, or give a name that tells them apart";
    const composition = clashes ? new InputError(`another figure is already called "${wanted}"; ${fix}`, []) : given;
    const fingerprint = sha256(JSON.stringify([DYNPLANE_VERSION, this.formats, name, contentOf(composition)]));
    this.jobs.push({ name, composition, fingerprint });
  }

  /** A bad scene becomes a job too, which fails in its turn. */
  async orFailure(name: string, action: () => Promise<void>): Promise<void> {
    try {
      await action();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.add(name, error);
    }
  }
}

/** All that decides a job's files. The other values of a plane's sweep do not. */
function contentOf(composition: Job["composition"]): unknown {
  if (composition instanceof InputError) return composition.reason;
  return [composition.page, ...composition.planes].map(({ scene, checked }) =>
    checked.type === "plane" ? { ...scene, sweep: undefined } : scene,
  );
}
