import { PLOTS, SOLVERS } from "../scene/scene.ts";
import { commaList } from "./figure-options.ts";
import {
  type KeyOption,
  last,
  numberOrText,
  numeric,
  oneOrList,
  parts,
  switchOrNumbers,
  unbracketed,
} from "./key-options.ts";
import { readNodes } from "./nodes-file.ts";

const interval = (texts: readonly string[]): unknown => commaList(unbracketed(last(texts)));

/** `1,0`, and for a system also `1,0;2` or `[[1,0],[2]]`. Conditions stay text. */
function values(texts: readonly string[]): unknown {
  if (texts.some((text) => text.includes("="))) return texts;
  const groups = texts
    .flatMap((text) => text.split(/;|\]\s*,\s*\[/))
    .map((group) => commaList(group.replace(/^[\s[]+|[\s\]]+$/g, "")));
  return groups.length === 1 ? groups[0] : groups.map(oneOrList);
}

const splitName = (text: string): string[] => /^\s*(\w+)\s*[=:](.*)$/s.exec(text)?.slice(1) ?? ["", text];

function assignments(texts: readonly string[]): unknown {
  const entries = texts.flatMap((text) => text.split(/[,;](?=\s*\w+\s*=)/)).map(splitName);
  const valueIn = (text: string): unknown =>
    /^(?:true|false)$/.test(text) ? text === "true" : oneOf(parts(text).map(numberOrText));
  return Object.fromEntries(entries.map(([name, text]) => [name || text, valueIn(text)]));
}

const oneOf = (values: readonly unknown[]): unknown => (values.length === 1 ? values[0] : values);

function domainOf(texts: readonly string[]): unknown {
  if (/\.(?:csv|txt)$/i.test(last(texts))) return { nodes: readNodes(last(texts)) };
  const entries = texts.flatMap((text) => text.split(";")).map(splitName);
  return Object.fromEntries(
    entries.map(([name, text], k) =>
      ["where", "radius"].includes(name) ? [name, text] : [name || ("xyz"[k] ?? text), interval([text])],
    ),
  );
}

export const EQUATION_OPTIONS = {
  equation: {
    short: "e",
    value: "text",
    help: 'such as "D[0.75](y) = -y + sin(t)"; repeat for a system',
    read: oneOrList,
  },
  t: { short: "t", value: "start,end", help: "the interval of time", read: interval },
  n: {
    short: "n",
    value: "n",
    help: "steps or cells; a list gives a convergence table (default: as many as 1e-4 needs)",
    read(texts) {
      return oneOf(parts(last(texts)).map(numberOrText));
    },
  },
  initial: { value: "values", help: "y(0), then y'(0); for a system, each unknown's in turn", read: values },
  boundary: {
    value: "condition",
    help: 'such as "y(1) = 0" or "u = 0", or the two end values; may be repeated',
    read: values,
  },
  domain: {
    value: "low,high",
    help: 'of x; repeat for y and z, and add "where=x<y"; or "radius=1+cos(3 theta)/4", or a CSV file of nodes',
    read: domainOf,
  },
  past: { value: "formula", help: "the unknown before the start, for a delay (default: 0)", read: oneOrList },
  exact: { value: "formula", help: "the solution, to measure errors against; repeat for a system", read: oneOrList },
  solver: { value: "name", help: `auto, ${SOLVERS.join(", ")} (default: auto)` },
  timeSteps: { value: "n", help: "of a partial differential equation (default: in step with n)", read: numeric },
  contour: { value: "n", help: "the nodes of the rule that inverts a Laplace transform", read: numeric },
  estimate: { value: "true|false", isSwitch: true, help: "of the error (default: true)", read: switchOrNumbers },
  plot: { value: "name", help: `${PLOTS.join(", ")} (default: solution)` },
  times: {
    value: "list",
    help: "at which a partial differential equation's values are wanted (default: the end)",
    read: (texts) => texts.flatMap((text) => commaList(unbracketed(text))),
  },
  slice: { value: "axis=value", help: "where the plot cuts the domain; may be repeated", read: assignments },
  settings: { value: "name=value", help: "of the solver, such as stencil=25; may be repeated", read: assignments },
} satisfies Record<string, KeyOption>;
