import {
  analyze,
  type DrawOptions,
  InputError,
  type Inspection,
  inspect,
  orbit,
  panelsOf,
  readScene,
  type Scene,
  writeScene,
} from "dynplane";
import type { Channel } from "./protocol.ts";
import { show } from "./show.ts";

export interface Understood {
  /** Without the parameters that nothing uses any more. */
  readonly scene: Scene;
  readonly inspection: Inspection;
}

/** A file is refused for a parameter that it does not use, but someone who types is only on the way to another formula. */
async function understand(scene: Scene): Promise<Understood> {
  try {
    const inspection = await inspect(scene);
    const value = valueInView(scene, inspection);
    return value ? understand({ ...scene, params: { ...scene.params, ...value } }) : withoutIdle({ scene, inspection });
  } catch (error) {
    const [key, name] = error instanceof InputError ? error.path : [];
    const varied =
      key === "vary" || (key === "kind" && scene.vary === undefined) ? await firstParameter(scene) : undefined;
    if (varied && varied !== scene.vary) return understand({ ...scene, vary: varied });
    if (key !== "params" || !scene.params || !Object.hasOwn(scene.params, name)) throw error;
    const { [name]: _unused, ...params } = scene.params;
    const without = await understand({ ...scene, params }).catch(() => undefined);
    if (!without || without.inspection.params.some((parameter) => parameter.name === name)) throw error;
    return without;
  }
}

/** For the linked plane, if the parameter on the axis has only a default, and that is out of sight. */
function valueInView(scene: Scene, { vary, view, params }: Inspection): Scene["params"] {
  const parameter = params.find(({ name }) => name === vary?.name);
  if (!vary || !parameter || Object.keys(scene.params ?? {}).some((key) => key === vary.name || !/^\w+$/.test(key)))
    return undefined;
  const ranges = (vary.axes === "xy" ? [view.x, view.y] : [view[vary.axes]]).map((range) => range.map(Number));
  if (ranges.every(([low, high], k) => parameter.value[k] >= low && parameter.value[k] <= high)) return undefined;
  const [re, im] = ranges.map(([low, high]) => Number(((low + high) / 2).toPrecision(12)));
  return { [vary.name]: im === undefined ? re : [re, im] };
}

/** What to put on the axis once the method has changed, or when there are several to choose from. */
async function firstParameter(scene: Scene): Promise<string | undefined> {
  const { params } = await inspect({ ...scene, kind: "basins" }).catch(() => ({ params: [] }));
  return params[0]?.name;
}

/** The names that some catalogue method has are not refused, but warned of. */
function withoutIdle(understood: Understood): Understood {
  const { scene, inspection } = understood;
  const entries = Object.entries(scene.params ?? {});
  const used = entries.filter(
    ([key]) => inspection.params.some(({ name }) => name === key) || !/^[a-z]+\d*$/.test(key),
  );
  return used.length < entries.length
    ? { inspection, scene: { ...scene, params: Object.fromEntries(used) } }
    : understood;
}

/** What the page asks of its workers. */
export const TASKS = {
  show,
  understand,
  orbit: (input: Parameters<typeof orbit>) => orbit(...input),
  open: async ({ contents, name }: { contents: string | Uint8Array; name: string }) =>
    panelsOf(await readScene(contents, name)),
  analyze: (scene: Scene) => analyze(scene),
  writeScene,
  async draw({ scene, format }: { scene: Scene; format: DrawOptions["format"] }, { emit }: Channel<number>) {
    const { draw } = await import("./draw.ts");
    return new Blob([(await draw(scene, { format, onProgress: (done) => emit(done) })) as Uint8Array<ArrayBuffer>]);
  },
};
