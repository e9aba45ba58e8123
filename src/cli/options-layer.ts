import { InputError } from "../language/input-error.ts";
import { createLayer, type Layer } from "../scene/layers.ts";
import type { Flags } from "./key-options.ts";
import { flagOf, sceneOfOptions } from "./scene-options.ts";

function atOption(error: InputError): InputError {
  if (error.path.length === 0) return error;
  const isList = error.path[0] === "params" && error.place?.source.text.includes(",");
  const isPair = error.reason.startsWith("expected two numbers");
  const fix = isList
    ? "; several values go in --sweep"
    : isPair
      ? `; join them with a comma, as in ${flagOf(error.path)} -2,2`
      : "";
  return new InputError(error.reason + fix, error.place ?? error.path, flagOf(error.path));
}

/** The keys that the options give. A mistake in one is named by its option. */
export async function optionsLayer(flags: Flags, more: () => object = () => ({})): Promise<Layer> {
  let keys: object;
  try {
    const given = Object.entries({ ...(await sceneOfOptions(flags)), ...more() });
    keys = Object.fromEntries(given.filter(([, value]) => value !== undefined));
  } catch (error) {
    throw error instanceof InputError ? atOption(error) : error;
  }

  return createLayer(keys, atOption);
}
