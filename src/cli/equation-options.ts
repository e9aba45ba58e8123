import { PLOTS, SOLVERS } from "../scene/scene.ts";
import { commaList } from "./figure-options.ts";
import { type KeyOption, last, numberOrText, numeric, oneOrList, parts, switchOrNumbers } from "./key-options.ts";

const unbracketed = (text: string): string => text.replace(/^\s*\[(.*)\]\s*$/s, "$1");
const interval = (texts: readonly string[]): unknown => commaList(unbracketed(last(texts).replace(/^\s*x\s*[=:]/, "")));

/** `1,0`, and for a system also `1,0;2` or `[[1,0],[2]]`. Conditions stay text. */
function values(texts: readonly string[]): unknown {
  if (texts.some((text) => text.includes("="))) return texts;
  const groups = texts
    .flatMap((text) => text.split(/;|\]\s*,\s*\[/))
    .map((group) => commaList(group.replace(/^[\s[]+|[\s\]]+$/g, "")));
  return groups.length === 1 ? groups[0] : groups.map(oneOrList);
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
      const sizes = parts(last(texts)).map(numberOrText);
      return sizes.length === 1 ? sizes[0] : sizes;
    },
  },
  initial: { value: "values", help: "y(0), then y'(0); for a system, each unknown's in turn", read: values },
  boundary: {
    value: "condition",
    help: 'such as "y(1) = 0" or "u = 0", or the two end values; may be repeated',
    read: values,
  },
  domain: { value: "low,high", help: "the interval of x", read: (texts) => ({ x: interval(texts) }) },
  past: { value: "formula", help: "the unknown before the start, for a delay (default: 0)", read: oneOrList },
  exact: { value: "formula", help: "the solution, to measure errors against; repeat for a system", read: oneOrList },
  solver: { value: "name", help: `auto, ${SOLVERS.join(", ")} (default: auto)` },
  timeSteps: { value: "n", help: "of a partial differential equation (default: n)", read: numeric },
  contour: { value: "n", help: "the least nodes on a Laplace contour (default: 64)", read: numeric },
  estimate: { value: "true|false", isSwitch: true, help: "of the error (default: true)", read: switchOrNumbers },
  plot: { value: "name", help: `${PLOTS.join(", ")} (default: solution)` },
} satisfies Record<string, KeyOption>;
