import { InputError } from "../language/input-error.ts";
import { createLayer, type Layer } from "../scene/layers.ts";
import type { Flags } from "./key-options.ts";
import { flagOf, sceneOfOptions } from "./scene-options.ts";

function atOption(error: InputError): InputError {
  if (error.path.length === 0) return error;
  return error.withHint(hintFor(error)).at(error.place ?? error.path, flagOf(error.path));
}

/** Some values are typed differently in an option than in a file. */
function hintFor(error: InputError): string {
  const isListOfValues = error.path[0] === "params" && error.place?.source.text.includes(",");
  if (isListOfValues) return "; several values go in --sweep";
  const { wantsPair, isSwept } = error.details;
  return wantsPair && !isSwept ? `; join them with a comma, as in ${flagOf(error.path)} -2,2` : "";
}

/** The keys that the options give, with `more` over them. A mistake in one is named by its option. */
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
