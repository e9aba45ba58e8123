import { parseConstant } from "../../language/formula.ts";
import { greek } from "../../language/greek.ts";
import { InputError, wrongValue } from "../../language/input-error.ts";
import type { Iteration } from "../../language/iteration.ts";
import { complex } from "../../numbers/complex.ts";
import { complex64 } from "../../numbers/float64.ts";
import type { Point } from "../../numbers/point.ts";
import { evaluateFormula } from "../../reference/formulas.ts";
import { type Combination, combinationsOf } from "../../runs/combinations.ts";
import { costsOf } from "../../runs/costs.ts";
import { type Result, succeeded } from "../../runs/job.ts";
import { type NamedIteration, namedIterationOf } from "../../runs/naming.ts";
import type { Run } from "../../runs/run-report.ts";
import { distinguish, type Facet, facetsOf, keyInFacets, tellingFacets } from "../../runs/titles.ts";
import type { Layered } from "../../scene/layers.ts";
import { realOf } from "../../scene/quantities.ts";
import type { Scene } from "../../scene/scene.ts";
import type { Chart } from "../charts/chart.ts";

/** A run that fails is drawn as far as it gets, and its name says so. */
export function residualChart(runs: readonly Run[], results: readonly Result[]): Chart {
  // A method keeps its colour from one problem or start to the next, and those differ by their markers.
  const facets = tellingFacets(runs);
  const markedFacets = facets.filter(({ kind }) => kind === "problem" || kind === "start");
  const coloredFacets = facets.filter((facet) => !markedFacets.includes(facet));
  const colors = groupIndices(runs, coloredFacets);
  const shapes = groupIndices(runs, markedFacets);
  const bothVary = colors.some((index) => index > 0) && shapes.some((index) => index > 0);
  const series = distinguish(runs).map((words, k) => {
    const { outcome } = runs[k];
    const failure = succeeded(outcome) ? "" : ` (${outcome})`;
    return {
      look: bothVary ? { color: colors[k], shape: shapes[k] } : undefined,
      name: `${words.join(", ")}${failure}`.trim(),
      points: results[k].log2Residuals
        .map((log2Residual, iteration): Point => [iteration, log2Residual * Math.log10(2)])
        .filter(([, height]) => Number.isFinite(height)),
    };
  });
  const norm = runs.some(({ isSystem }) => isSystem) ? "||$F(x_k)$||" : "|$f(x_k)$|";
  return { series, whole: ["x"], labels: ["Iteration $k$", `log$_{10}$ ${norm}`] };
}

/** Runs that agree in these facets get the same index, from 0 in the order of their first appearance. */
function groupIndices(runs: readonly Run[], facets: readonly Facet[]): number[] {
  const keys = runs.map((run) => keyInFacets(run, facets));
  const distinct = [...new Set(keys)];
  return keys.map((key) => distinct.indexOf(key));
}

/** A colour for each method, in a group for each of whatever else differs. A run that fails has no bar. */
export function countChart(runs: readonly Run[]): Chart {
  const method = facetsOf(runs).filter(({ kind }) => kind === "method");
  const others = tellingFacets(runs).filter(({ kind }) => kind !== "method");
  const grouping = others.length > 0 ? others : method;
  const groupOf = (run: Run): string =>
    grouping
      .map((facet) => facet.of(run))
      .filter((text) => text !== "")
      .join(", ");
  const nameOf = (run: Run): string => (others.length > 0 && method[0].varies ? method[0].of(run) : "");
  const categories = [...new Set(runs.map(groupOf))];
  const series = [...new Set(runs.map(nameOf))].map((name) => ({
    name,
    points: runs
      .filter((run) => nameOf(run) === name && succeeded(run.outcome))
      .map((run): Point => [categories.indexOf(groupOf(run)), run.iterations]),
  }));
  const label = grouping.map(({ kind, name }) =>
    kind === "parameter" ? `$${greek(name)}$` : name[0].toUpperCase() + name.slice(1),
  );
  return { series, categories, whole: ["y"], labels: [label.join(", "), "Iterations"] };
}

const DEFAULT_SIZES = [2, 20];
/** A wider range of sizes is sampled at about so many. */
const MAX_SIZES = 200;

interface EfficiencyLine {
  readonly naming: NamedIteration["naming"];
  readonly points: Point[];
}

/** The efficiency index p^(1/C) of methods with the order p and the cost C, against the number of unknowns. */
export async function efficiencyChart(plane: Layered, overrides: number): Promise<Chart> {
  const sizes = await plane.use(sizesOf);
  const lines: EfficiencyLine[] = [];
  for (const combination of await combinationsOf(plane, overrides)) {
    lines.push(await combination.layered.use(() => efficiencyLine(combination, sizes)));
  }
  const names = distinguish(lines.map(({ naming }) => naming));
  const series = lines.map(({ points }, k) => ({ name: names[k].join(", "), points }));
  return { series, whole: ["x"], labels: ["$n$", "Efficiency index"] };
}

function sizesOf({ x }: Scene): number[] {
  const [low, high] = x?.map((end, k) => realOf(end, ["x", k])) ?? DEFAULT_SIZES;
  if (!(low >= 1 && high >= low + 1)) throw wrongValue("expected a range of sizes such as [2, 10]", ["x"]);
  const first = Math.ceil(low);
  const stride = Math.ceil((high - low) / MAX_SIZES);
  return Array.from({ length: Math.floor((high - first) / stride) + 1 }, (_, k) => first + k * stride);
}

function efficiencyLine({ scene, labels }: Combination, sizes: readonly number[]): EfficiencyLine {
  // Any system does, since only the steps are counted.
  const { iteration, naming, claimedOrder } = namedIterationOf({ ...scene, f: ["x1", "x2"] }, labels);
  if (!claimedOrder)
    throw new InputError("an efficiency index needs the order; give order, which dynplane order measures", ["steps"]);
  const costAt = costFunction(scene, iteration);
  return { naming, points: sizes.map((n) => [n, claimedOrder ** (1 / costAt(n))]) };
}

function costFunction({ cost = "both" }: Scene, iteration: Iteration): (n: number) => number {
  if (cost === "products" || cost === "evaluations") return (n) => costsOf(iteration, n)[cost];
  if (cost === "both") return (n) => costsOf(iteration, n).products + costsOf(iteration, n).evaluations;
  const formula = parseConstant({ path: ["cost"], text: String(cost) }, new Set(["n"]));
  return (n) => {
    const context = { arithmetic: complex64, parameters: new Map([["n", complex(n)]]) };
    const { re, im } = evaluateFormula(context, formula, []);
    if (re > 0 && im === 0) return re;
    throw new InputError(`this is not positive at n = ${n}; check the formula`, ["cost"]);
  };
}
