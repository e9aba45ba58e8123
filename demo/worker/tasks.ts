import {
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
    return withoutIdle({ scene, inspection: await inspect(scene) });
  } catch (error) {
    const [key, name] = error instanceof InputError ? error.path : [];
    if (key !== "params" || !scene.params || !Object.hasOwn(scene.params, name)) throw error;
    const { [name]: _unused, ...params } = scene.params;
    const without = await understand({ ...scene, params }).catch(() => undefined);
    if (!without || without.inspection.params.some((parameter) => parameter.name === name)) throw error;
    return without;
  }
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
  writeScene,
  async draw({ scene, format }: { scene: Scene; format: DrawOptions["format"] }, { emit }: Channel<number>) {
    const { draw } = await import("./draw.ts");
    return new Blob([(await draw(scene, { format, onProgress: (done) => emit(done) })) as Uint8Array<ArrayBuffer>]);
  },
};
