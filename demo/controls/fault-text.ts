// An `InputError` says where a mistake is, but not of what sort, so this file has to know a few of the library's phrases.
// test/demo/fault-text.test.ts holds them to the library's messages.

import type { Fault } from "../worker/protocol.ts";

/** The library's advice is for files and options. The page has other means, or a button for it. */
const REWORDINGS = [
  { advice: "give a real system as a list (repeat -f)", onPage: "give a real system a second line" },
  { advice: "; if it is a parameter, give its value in params", onPage: "" },
  { advice: ", or give its value in params", onPage: "" },
];

/** The reason for a fault, as a sentence for the page. */
export function faultText({ reason }: Fault): string {
  let text = reason;
  for (const { advice, onPage } of REWORDINGS) text = text.replace(advice, onPage);
  return text.endsWith("?") ? text : `${text}.`;
}

/** The name that a formula uses without defining it, if that is the fault. The message has it in its plain spelling. */
export function unknownNameIn({ reason }: Fault): string | undefined {
  return /^unknown name "(\w+)"/.exec(reason)?.[1];
}
