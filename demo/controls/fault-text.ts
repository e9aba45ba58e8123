import type { Fault } from "../worker/protocol.ts";

/** The library's advice on an unknown name is for files and options. The page has other means, or a button for it. */
const ADVICE_ON_PAGE = {
  "give-value": "",
  "assign-or-give-value": "; assign it on an earlier line",
  "list-equations": "; one formula has one complex unknown, so give a real system a second line",
};

/** The reason for a fault, as a sentence for the page. */
export function faultText({ reason, details: { name, remedy, factors } }: Fault): string {
  if (factors)
    return `"${name}" reads as a product, but ${factors.join(" and ")} ${factors.length > 1 ? "have" : "has"} no value.`;
  const text = remedy ? `unknown name "${name}"${ADVICE_ON_PAGE[remedy]}` : reason;
  return text.endsWith("?") ? text : `${text}.`;
}

/** The names that a formula uses without defining them, in their plain spelling, if that is the fault. */
export function unknownNamesIn({ code, details: { name, factors } }: Fault): readonly string[] {
  if (code !== "unknown-name" || name === undefined) return [];
  return factors ?? [name];
}
