import { InputError, type Scene } from "dynplane";
import { type Inspection, inspect } from "dynplane/interactive";
import { DEFAULT_KIND } from "../kinds.ts";
import { isPlainName, namesOf, type Params, paramsWhere, paramsWithout, variedParameter } from "../params.ts";
import type { InspectedScene } from "./protocol.ts";

/** The middle of a view is rounded to so many digits, which drops the error of taking a mean. */
const MIDDLE_DIGITS = 12;
/** A key of this form is spelled just as an inspection spells the name. */
const LOWER_CASE_NAME = /^[a-z]+\d*$/;

/**
 * Inspects a scene, and mends what editing has left behind. A file is refused for a parameter that it does not use, but
 * someone who types is only on the way to another formula.
 */
export async function inspectDraft(scene: Scene): Promise<InspectedScene> {
  let inspection: Inspection;
  try {
    inspection = await inspect(scene);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const mended = (await withAnotherAxis(scene, error)) ?? (await withoutRefusedParameter(scene, error));
    if (!mended) throw error;
    return mended;
  }
  const value = valueInView(scene, inspection);
  if (value) return inspectDraft({ ...scene, params: { ...scene.params, ...value } });
  return { scene: withoutUnusedParameters(scene, inspection), inspection };
}

/** Puts the first parameter on the axis, once the method has changed or when there are several to choose from. */
async function withAnotherAxis(scene: Scene, { path: [key] }: InputError): Promise<InspectedScene | undefined> {
  const isAboutAxis = key === "vary" || (key === "kind" && scene.vary === undefined);
  if (!isAboutAxis) return undefined;
  const plane = await inspect({ ...scene, kind: DEFAULT_KIND }).catch(() => undefined);
  const vary = plane?.params[0]?.name;
  return vary && vary !== scene.vary ? inspectDraft({ ...scene, vary }) : undefined;
}

/** Drops the parameter that was refused, unless the scene uses it, in which case its value is the mistake. */
async function withoutRefusedParameter(scene: Scene, { path }: InputError): Promise<InspectedScene | undefined> {
  const key = path[0];
  const name = String(path[1]);
  if (key !== "params" || !scene.params || !Object.hasOwn(scene.params, name)) return undefined;
  const mended = await inspectDraft({ ...scene, params: paramsWithout(scene.params, [name]) }).catch(() => undefined);
  return mended && !namesOf(mended.inspection.params).includes(name) ? mended : undefined;
}

/** A value for the linked plane, if the parameter on the axis has only a default, and that is out of sight. */
function valueInView(scene: Scene, inspection: Inspection): Params | undefined {
  const { vary, view } = inspection;
  const parameter = variedParameter(inspection);
  if (!vary || !parameter) return undefined;
  const mayBeGiven = Object.keys(scene.params ?? {}).some((key) => key === vary.name || !isPlainName(key));
  if (mayBeGiven) return undefined;

  const axes = vary.axes === "xy" ? [view.x, view.y] : [view[vary.axes]];
  const ranges = axes.map((range) => range.map(Number));
  const isInView = ranges.every(([low, high], k) => parameter.value[k] >= low && parameter.value[k] <= high);
  if (isInView) return undefined;
  const [re, im] = ranges.map(([low, high]) => Number(((low + high) / 2).toPrecision(MIDDLE_DIGITS)));
  return { [vary.name]: im === undefined ? re : [re, im] };
}

/** The library does not refuse an unused name that some catalogue method has, but it would warn of it. */
function withoutUnusedParameters(scene: Scene, inspection: Inspection): Scene {
  const used = namesOf(inspection.params);
  const mayBeUsed = (key: string): boolean => used.includes(key) || !LOWER_CASE_NAME.test(key);
  if (Object.keys(scene.params ?? {}).every(mayBeUsed)) return scene;
  return { ...scene, params: paramsWhere(scene.params, mayBeUsed) };
}
