import * as z from "zod/mini";
import { DEFAULTS } from "./defaults.ts";
import { KEYS, type Key, type Keys, record } from "./schema.ts";

/** A schema for editors. It knows each key's type and range, but not what keys mean together. */
export function sceneJsonSchema(): object {
  const { properties, ...rest } = objectSchema(KEYS);
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "A dynplane scene",
    ...rest,
    properties: { $schema: { type: "string" }, ...properties },
  };
}

function objectSchema(keys: Keys): { properties: object; [keyword: string]: unknown } {
  const defaults: Record<string, unknown> = keys === KEYS ? DEFAULTS : {};
  const properties = Object.entries(keys).map(([name, key]) => [name, { ...keySchema(key), default: defaults[name] }]);
  return { type: "object", additionalProperties: false, properties: Object.fromEntries(properties) };
}

function keySchema(key: Key): object {
  const { $schema: _dialect, ...converted } = z.toJSONSchema(key.schema(), {
    target: "draft-7",
    // Where a key's type says only `record`, the keys that may stand there are written out.
    override({ zodSchema, jsonSchema }) {
      if (zodSchema !== (record() as unknown)) return;
      const inner = innerSchema(key);
      if (!inner) return;
      for (const keyword of Object.keys(jsonSchema)) delete jsonSchema[keyword];
      Object.assign(jsonSchema, inner);
    },
  });
  return { description: key.expected, ...converted };
}

function innerSchema({ keys, holdsScenes }: Key): object | undefined {
  if (holdsScenes) return { $ref: "#" };
  return keys && objectSchema(keys);
}
