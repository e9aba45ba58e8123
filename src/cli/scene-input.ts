import { InputError } from "../language/input-error.ts";
import { canonicalName } from "../language/tokenize.ts";
import { readInput } from "../node/files.ts";
import { overrideScene } from "../scene/override.ts";
import type { Scene } from "../scene/scene.ts";
import type { SceneFile } from "../scene/scene-file.ts";
import { checkScene } from "../scene/schema.ts";
import { flagOf, sceneOfOptions } from "./scene-options.ts";

/** Hands `use` the scene that a file and the options make, and points any mistake at the line or the option it is in. */
export async function withScene<T>(
  path: string | undefined,
  options: Readonly<Record<string, unknown>>,
  use: (scene: Scene) => Promise<T>,
): Promise<T> {
  const file = path === undefined ? undefined : await openScene(path);
  let changes: Scene = {};
  let blamesOptions: (error: InputError) => boolean = () => true;
  try {
    changes = checkScene(sceneOfOptions(options));
    blamesOptions = () => false;
    const base = file ? checkScene(file.value) : {};
    blamesOptions = ({ path: [key, name] }) =>
      key === "params"
        ? Object.keys(changes.params ?? {}).some((one) => [one, canonicalName(one)].includes(String(name)))
        : key in changes;
    return await use(overrideScene(base, changes));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (file && !blamesOptions(error)) throw file.locate(error);
    const [key, part] = error.path;
    if (key === undefined) throw error;
    const detail = key === "params" && part !== undefined ? ` ${part}` : "";
    throw new InputError(error.reason, error.place ?? error.path, flagOf(String(key)) + detail);
  }
}

async function openScene(path: string): Promise<SceneFile> {
  const bytes = readInput(path);
  const { SceneFile } = await import("../scene/scene-file.ts");
  return new SceneFile(path, decode(path, bytes));
}

/** UTF-8, or the UTF-16 that Windows PowerShell writes. */
function decode(path: string, bytes: Uint8Array): string {
  const encoding = { 65534: "utf-16le", 65279: "utf-16be" }[bytes[0] * 256 + bytes[1]] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new InputError("this is not a scene in YAML or JSON; if it is text, save it as UTF-8", [], path);
  }
}
