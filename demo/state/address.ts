// The part of an address after # holds each key of the scene as key=value, and `compare`, `linked` and `deepens`. A value
// is JSON, or text that is not JSON. People store these addresses, so every later release has to read this form.

import type { Workspace } from "./workspace.ts";

const LONE_SURROGATE = /\p{Cs}/gu;
/** The escapes of `,`, `/`, `:` and `+`, which mean nothing after #. */
const NEEDLESS_ESCAPE = /%(?:2C|2F|3A|2B)/g;

export function addressOf({ scene, compare, linked, deepens }: Workspace): string {
  const keys = {
    version: 1,
    ...scene,
    compare,
    linked: JSON.stringify(linked) === "{}" ? undefined : linked,
    deepens: deepens ? true : undefined,
  };
  const entries = Object.entries(keys)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${escaped(key)}=${escaped(writeValue(value))}`);
  return `#${entries.join("&")}`;
}

/** The result is not checked yet. Throws if the escapes are broken, as in an address that was cut short. */
export function workspaceAt(address: string): Workspace {
  const entries = address
    .replace(/^#/, "")
    .split("&")
    .filter((entry) => entry !== "")
    .map(readEntry);
  const { compare, linked, deepens, ...scene } = Object.fromEntries(entries) as Record<string, unknown>;
  return { scene, compare: asObject(compare), linked: asObject(linked), deepens: deepens === true };
}

/** Only the first = ends the key, since a typed address may have more in a formula. */
function readEntry(entry: string): [key: string, value: unknown] {
  const [key, ...rest] = entry.split("=").map(decodeURIComponent);
  return [key, readValue(rest.join("="))];
}

function readValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Text goes without quotes if it reads back as itself. */
function writeValue(value: unknown): string {
  return typeof value === "string" && readValue(value) === value ? value : JSON.stringify(value);
}

/** Escapes no more than it has to, for the reader's sake. */
function escaped(text: string): string {
  const wellFormed = text.replace(LONE_SURROGATE, "\ufffd");
  return encodeURIComponent(wellFormed).replace(NEEDLESS_ESCAPE, decodeURIComponent);
}

const asObject = (value: unknown): object | undefined => (value && typeof value === "object" ? value : undefined);
