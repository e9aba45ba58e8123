import { utf8 } from "../../figure/formats/bytes.ts";
import { InputError } from "../../language/input-error.ts";
import { didYouMean } from "../../language/suggest.ts";
import { DEFAULTS } from "../../scene/defaults.ts";
import type { Scene } from "../../scene/scene.ts";
import { type Choice, textOf } from "../../scene/sweep.ts";

export const SUMMARY = "summary";
export const CONTACT_SHEET = "contact-sheet";

const MAX_NAME_BYTES = 200;
const MAX_SLUG_CHARACTERS = 60;
/** The values of these keys speak for themselves, so a name leaves the key out. */
const SELF_EXPLAINING_KEYS = ["f", "map", "method"];

/** The result is safe on every file system, and in LaTeX's \includegraphics. */
function slug(value: unknown): string {
  const text = [value].flat().map(textOf).join("_").replace(/\s+/g, "");
  const safe = text
    .replaceAll("/", "_over_")
    .replace(/[^\p{L}\p{N}.+-]+/gu, "_")
    .replace(/^[_.]+|_+$/g, "");
  return safe.slice(0, MAX_SLUG_CHARACTERS) || "_";
}

/** A figure's path below the output folder, without an extension. `fileName` is the scene file's. */
export function figureName(fileName: string, scene: Scene, choice: Choice): string {
  const folder = fileName.slice(0, fileName.lastIndexOf("/") + 1);
  const stem = fileName.slice(folder.length);
  const name = scene.name === undefined ? defaultName(stem, choice) : fillTemplate(scene.name, stem, scene, choice);
  return checked(folder + name);
}

function defaultName(stem: string, choice: Choice): string {
  const swept = [...choice].map(([key, value]) =>
    SELF_EXPLAINING_KEYS.includes(key) ? slug(value) : slug(key) + slug(value),
  );
  return [stem, ...swept].join("-");
}

/** An extension is dropped, since each format adds its own. */
function fillTemplate(template: string, stem: string, scene: Scene, choice: Choice): string {
  const { params, figure: _figure, sweep: _sweep, panels: _panels, name: _name, ...keys } = scene;
  const values = new Map<string, unknown>([
    ["method", scene.steps ? "steps" : DEFAULTS.method],
    ...Object.entries({ ...keys, ...params }),
    ...choice,
  ]);
  const filled = template.replace(/\{([^{}]*)\}/g, (_, key: string) => {
    if (key === "scene") return stem;
    if (values.has(key)) return slug(values.get(key));
    const known = ["scene", ...values.keys()];
    const fix = didYouMean(key, known) || `; the scene has ${known.join(", ")}`;
    throw new InputError(`there is no {${key}}${fix}`, ["name"]);
  });
  return filled.replace(/\.(png|tiff?|pdf|eps|svg)$/i, "");
}

function checked(name: string): string {
  const isBad = (part: string): boolean =>
    part === "" || part.startsWith(".") || /[\\\p{Cc}]/u.test(part) || utf8(part).length > MAX_NAME_BYTES;
  if (name.split("/").some(isBad)) {
    const fix = "give a short name that stays inside the output folder, with no leading dot";
    throw new InputError(`"${name}" cannot name a figure; ${fix}`, ["name"]);
  }
  if ([SUMMARY, CONTACT_SHEET].includes(name.toLowerCase())) {
    throw new InputError(`the batch itself writes "${name}"; rename the scene, or give it a name key`, ["name"]);
  }
  return name;
}
