import { type Engine, type Engines, fatesFor } from "../../kernel/backends/engine.ts";
import { exactStartAt, pickStarts, type Starts } from "../../kernel/backends/starts.ts";
import type { Task } from "../../kernel/compile/task.ts";
import { type Expr, nodesOf } from "../../language/expression.ts";
import { isFractional, isFractionalOrder, ruleNodes, withParameter } from "../../language/iteration.ts";
import { ABSENT } from "../../language/stop-rule.ts";
import { complex } from "../../numbers/complex.ts";
import { isSpecial } from "../../numbers/special-functions.ts";
import { Recent } from "../../recent.ts";
import { constantOf } from "../../scene/quantities.ts";

/** This is more than a picture has rows or columns, as a rule. */
const KEPT_ENGINES = 8192;

/**
 * Whether the host has work to do for each value: a quadrature rule, or a function that no kernel has. A complex
 * parameter has another value at every pixel, so there the kernel calls the host instead.
 */
export function needsEngineForEachValue({ iteration, varied, complexParameters }: Task): boolean {
  if (!varied || complexParameters.includes(varied)) return false;
  const mayVary = (node: Expr): boolean => node.kind === "local" || (node.kind === "parameter" && node.name === varied);
  return (
    (varied === "alpha" && isFractional(iteration)) ||
    [...nodesOf(iteration.equations), ...ruleNodes(iteration.rule)].some(
      (node) => node.kind === "call" && isSpecial(node.name) && nodesOf(node.args).some(mayVary),
    )
  );
}

/** Runs the starts that share a value together, with that value as an ordinary parameter. The kernel is compiled once. */
export async function valueByValue(task: Task, enginesOf: (member: Task) => Promise<Engines>): Promise<Engines> {
  const name = task.varied as string;
  const isOrder = name === "alpha" && isFractional(task.iteration);
  const members = new Recent<Promise<Engines>>(KEPT_ENGINES);
  const memberAt = (key: string): Promise<Engines> =>
    members.get(key, () => {
      const [re, im] = key.split(" ");
      const iteration = withParameter(task.iteration, name, constantOf(im === "0" ? re : [re, im], []));
      const parameters = new Map(task.parameters).set(name, complex(Number(re), Number(im)));
      return enginesOf({ ...task, iteration, parameters, varied: undefined });
    });

  // Any valid order gives the engines' description, since the kernel is the same for all values.
  const model = await memberAt("0.5 0");
  const engineOf = (width: keyof Engines): Engine => ({
    ...model[width],
    async run(tile, signal) {
      const fates = fatesFor(tile, task.withEnds);
      fates.label.fill(ABSENT);
      fates.iterations.fill(0);
      fates.ends?.fill(Number.NaN);
      for (const [key, indices] of byValue(tile.starts.varied as Starts, tile.first, tile.count)) {
        if (isOrder && !isFractionalOrder(Number.parseFloat(key))) continue;
        const starts = pickStarts({ ...tile.starts, varied: undefined }, indices);
        const member = (await memberAt(key))[width];
        const found = await member.run({ starts, first: 0, count: indices.length, roots: tile.roots }, signal);
        for (const [k, index] of indices.entries()) {
          const at = index - tile.first;
          fates.label[at] = found.label[k];
          fates.iterations[at] = found.iterations[k];
          if (found.ends) fates.ends?.set(found.ends.subarray(2 * k, 2 * k + 2), 2 * at);
        }
      }
      return fates;
    },
  });
  return { inline: engineOf("inline"), threaded: engineOf("threaded") };
}

/** Groups the starts by their value. A key is its real and imaginary part, with all their digits. */
function byValue(values: Starts, first: number, count: number): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  let group: number[] = [];
  for (let k = first; k < first + count; k++) {
    const { x, y, exact } = values;
    if (k === first || exact || x[k] !== x[k - 1] || y[k] !== y[k - 1]) {
      const key = exact ? exactStartAt(values, k).join(" ") : `${x[k]} ${y[k]}`;
      group = groups.get(key) ?? [];
      groups.set(key, group);
    }
    group.push(k);
  }
  return groups;
}
