import { PLOTS, SOLVERS } from "../scene/scene.ts";
import type { KeyOption } from "./key-options.ts";
import { readNodes } from "./nodes-file.ts";
import {
  BETWEEN_LISTS,
  commaList,
  last,
  numberOrText,
  numeric,
  oneOrList,
  parts,
  switchOrNumbers,
  unbracketed,
} from "./option-values.ts";

const listIn = (text: string): string[] => commaList(unbracketed(text));
const numbersIn = (text: string): unknown => oneOrList(parts(text).map(numberOrText));

/** Reads `1,0`, and for a system also `1,0;2` or `[[1,0],[2]]`. Conditions stay text. */
function values(texts: readonly string[]): unknown {
  if (texts.some((text) => text.includes("="))) return texts;
  const groups = texts
    .flatMap((text) => text.split(BETWEEN_LISTS))
    .map((group) => commaList(group.replace(/^[\s[]+|[\s\]]+$/g, "")));
  return groups.length === 1 ? groups[0] : groups.map(oneOrList);
}

/** Splits `name=value` or `name:value`. Any other text is all value. */
function splitName(text: string): { name?: string; value: string } {
  const { name, value = text } = /^\s*(?<name>\w+)\s*[=:](?<value>.*)$/s.exec(text)?.groups ?? {};
  return { name, value };
}

/** A value without a name becomes a key, which the scene's check then refuses. */
function assignments(texts: readonly string[]): unknown {
  const entries = texts.flatMap((text) => text.split(/[,;](?=\s*\w+\s*=)/)).map(splitName);
  return Object.fromEntries(entries.map(({ name, value }) => [name ?? value, settingIn(value)]));
}

function settingIn(text: string): unknown {
  const value = switchOrNumbers([text]);
  return typeof value === "boolean" ? value : oneOrList(value);
}

const AXES = ["x", "y", "z"];
const FORMULA_KEYS = ["where", "radius"];

/** Reads a file of nodes, or ranges and formulas. A range without a name belongs to the axis of its place. */
function domainOf(texts: readonly string[]): unknown {
  if (/\.(?:csv|txt)$/i.test(last(texts))) return { nodes: readNodes(last(texts)) };
  const typed = texts.flatMap((text) => text.split(";")).map(splitName);
  const entries = typed.map(({ name, value }, k) => {
    if (name && FORMULA_KEYS.includes(name)) return [name, value];
    return [name ?? AXES[k] ?? value, listIn(value)];
  });
  return Object.fromEntries(entries);
}

export const EQUATION_OPTIONS = {
  equation: {
    short: "e",
    value: "text",
    help: 'such as "D[0.75](y) = -y + sin(t)"; repeat for a system',
    read: oneOrList,
  },
  t: { short: "t", value: "start,end", help: "the interval of time", read: (texts) => listIn(last(texts)) },
  n: {
    short: "n",
    value: "n",
    help: "steps or cells; a list gives a convergence table (default: as many as 1e-4 needs)",
    read: (texts) => numbersIn(last(texts)),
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
    read: (texts) => texts.flatMap(listIn),
  },
  slice: { value: "axis=value", help: "where the plot cuts the domain; may be repeated", read: assignments },
  settings: { value: "name=value", help: "of the solver, such as stencil=25; may be repeated", read: assignments },
} satisfies Record<string, KeyOption>;
