import { utf8 } from "../../figure/formats/bytes.ts";
import { InputError } from "../../language/input-error.ts";
import { didYouMean } from "../../language/suggest.ts";
import { DEFAULTS } from "../../scene/defaults.ts";
import type { Scene } from "../../scene/scene.ts";
import { type Choice, textOf } from "../../scene/sweep.ts";

export const [SUMMARY, CONTACT_SHEET] = ["summary", "contact-sheet"];

const MAX_NAME_BYTES = 200;

/** Safe on every file system, and in LaTeX's \includegraphics. */
function slug(value: unknown): string {
  const text = [value].flat().map(textOf).join("_").replace(/\s+/g, "");
  return (
    text
      .replaceAll("/", "_over_")
      .replace(/[^\p{L}\p{N}.+-]+/gu, "_")
      .replace(/^[_.]+|_+$/g, "")
      .slice(0, 60) || "_"
  );
}

/** A figure's path below the output folder, without an extension. `fileName` is the scene file's. */
export function figureName(fileName: string, scene: Scene, choice: Choice): string {
  const folder = fileName.slice(0, fileName.lastIndexOf("/") + 1);
  const stem = fileName.slice(folder.length);
  if (scene.name === undefined) {
    const parts = [...choice].map(([key, value]) =>
      ["f", "map", "method"].includes(key) ? slug(value) : `${slug(key)}${slug(value)}`,
    );
    return checked(folder + [stem, ...parts].join("-"));
  }
  const { params, figure: _figure, sweep: _sweep, panels: _panels, name: _name, ...keys } = scene;
  const values = new Map<string, unknown>([
    ["method", scene.steps ? "steps" : DEFAULTS.method],
    ...Object.entries({ ...keys, ...params }),
    ...choice,
  ]);
  const filled = scene.name.replace(/\{([^{}]*)\}/g, (_, key: string) => {
    if (key === "scene") return stem;
    if (values.has(key)) return slug(values.get(key));
    const known = ["scene", ...values.keys()];
    throw new InputError(`there is no {${key}}${didYouMean(key, known) || `; the scene has ${known.join(", ")}`}`, [
      "name",
    ]);
  });
  return checked(folder + filled.replace(/\.(png|tiff?|pdf|eps|svg)$/i, ""));
}

function checked(name: string): string {
  const isBad = (part: string): boolean => !part || /^\.|[\\\p{Cc}]/u.test(part) || utf8(part).length > MAX_NAME_BYTES;
  if (name.split("/").some(isBad)) {
    throw new InputError(
      `"${name}" cannot name a figure; give a short name that stays inside the output folder, with no leading dot`,
      ["name"],
    );
  }
  if ([SUMMARY, CONTACT_SHEET].includes(name.toLowerCase())) {
    throw new InputError(`the batch itself writes "${name}"; rename the scene, or give it a name key`, ["name"]);
  }
  return name;
}
