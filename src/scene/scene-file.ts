import type { InputError } from "../language/input-error.ts";
import { isRecord } from "./check.ts";
import { checkSceneBytes } from "./extent.ts";
import { locateInJson, locateInYaml, type YamlFile } from "./locate-error.ts";
import { parseYamlFile, valueOfYaml } from "./yaml-value.ts";

/** A text of more characters is tried as JSON first. */
const QUICKLY_PARSED = 50_000;

/** A scene's YAML or JSON text, which can say where in it a mistake is. */
export class SceneFile {
  readonly name: string;
  /** The value is not checked yet. */
  readonly value: unknown;
  /** Large JSON does not go through the YAML parser, and so has no positions. */
  private readonly yaml: YamlFile | undefined;

  constructor(name: string, text: string) {
    checkSceneBytes(text.length, name);
    const json = text.length > QUICKLY_PARSED ? parseJson(text) : undefined;
    this.name = name;
    this.yaml = json ? undefined : parseYamlFile(name, text);
    this.value = this.yaml ? valueOfYaml(this.yaml) : json;
    // This key is for editors.
    if (isRecord(this.value)) delete this.value.$schema;
  }

  /** The same error, with the file's name, line and column, and the line itself. */
  locate(error: InputError): InputError {
    return this.yaml ? locateInYaml(this.yaml, error) : locateInJson(this.name, error);
  }
}

const NUMBER_OF_18_DIGITS = /[[:,]\s*-?(?:0\.0*)?[1-9](?:\.?\d){17}/;

/** A list of nodes makes a scene too long for the YAML parser. JSON's is quick, but is not used if it would round a number. */
function parseJson(text: string): unknown {
  if (NUMBER_OF_18_DIGITS.test(text)) return undefined;
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
