import { panelLetter } from "../scene/layers.ts";

interface Printing<T> {
  readonly hasPanels: boolean;
  readonly json: boolean | undefined;
  describe(result: T, panel: number): string;
  /** A last paragraph, except in JSON. */
  readonly closing?: string;
}

/** Prints one result for each panel: the warnings on stderr, and the rest on stdout. */
export function printResults<T extends { readonly warnings: readonly string[] }>(
  results: readonly T[],
  { hasPanels, json, describe, closing }: Printing<T>,
): void {
  const prefixOf = (k: number): string => (hasPanels ? `(${panelLetter(k)}) ` : "");
  for (const [k, { warnings }] of results.entries()) {
    for (const warning of warnings) console.error(`warning: ${prefixOf(k)}${warning}`);
  }
  if (json) {
    console.log(JSON.stringify(hasPanels ? { panels: results } : results[0], null, 2));
    return;
  }
  const paragraphs = results.map((result, k) => prefixOf(k) + describe(result, k));
  if (closing) paragraphs.push(closing);
  console.log(paragraphs.join("\n\n"));
}
