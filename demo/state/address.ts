import type { Workspace } from "./workspace.ts";

// The part after # holds each key of the scene as key=value, and `compare`, `linked` and `deepens`. A value is JSON, or text that
// is not JSON. People store these addresses, so every later release has to read this form.

const isJson = (text: string): boolean => parsed(text) !== text;

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Signs that mean nothing after # stay as they are, for the reader's sake. */
const escaped = (text: string): string =>
  encodeURIComponent(text.replace(/\p{Cs}/gu, "\ufffd")).replace(/%(?:2C|2F|3A|2B)/g, decodeURIComponent);

export function addressOf({ scene, compare, linked, deepens }: Workspace): string {
  const entries = Object.entries({
    version: 1,
    ...scene,
    compare,
    linked: JSON.stringify(linked) === "{}" ? undefined : linked,
    deepens: deepens || undefined,
  });
  const spelled = (value: unknown): string =>
    typeof value === "string" && !isJson(value) ? value : JSON.stringify(value);
  return `#${entries.flatMap(([key, value]) => (value === undefined ? [] : `${escaped(key)}=${escaped(spelled(value))}`)).join("&")}`;
}

/** Not checked yet. Throws if the escapes are broken, as in an address that was cut short. */
export function workspaceAt(address: string): Workspace {
  const entries = address
    .replace(/^#/, "")
    .split("&")
    .filter(Boolean)
    .map((entry) => {
      const [key, ...value] = entry.split("=").map(decodeURIComponent);
      return [key, parsed(value.join("="))];
    });
  const { compare, linked, deepens, ...scene } = Object.fromEntries(entries);
  const keysOf = (value: unknown): object | undefined => (value && typeof value === "object" ? value : undefined);
  return { scene, compare: keysOf(compare), linked: keysOf(linked), deepens: deepens === true };
}
