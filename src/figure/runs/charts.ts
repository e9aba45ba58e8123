import { parseConstant } from "../../language/formula.ts";
import { greek } from "../../language/greek.ts";
import { InputError } from "../../language/input-error.ts";
import { complex } from "../../numbers/complex.ts";
import { complex64 } from "../../numbers/float64.ts";
import type { Point } from "../../numbers/point.ts";
import { evaluateFormula } from "../../reference/formulas.ts";
import { type Combination, combinationsOf } from "../../runs/combinations.ts";
import { costsOf } from "../../runs/costs.ts";
import { type Result, succeeded } from "../../runs/job.ts";
import { type Subject, subjectOfRun } from "../../runs/plan.ts";
import type { Run } from "../../runs/run-report.ts";
import { distinguish, type Facet, facetsOf, tellingFacets } from "../../runs/titles.ts";
import type { Layered } from "../../scene/layers.ts";
import { realOf } from "../../scene/quantities.ts";
import type { Chart } from "../charts/chart.ts";

/** A run that fails is drawn as far as it gets, and its name says so. */
export function residualChart(runs: readonly Run[], results: readonly Result[]): Chart {
  const numbered = (facets: readonly Facet[]): number[] => {
    const keys = runs.map((run) => JSON.stringify(facets.map(({ of }) => of(run))));
    return keys.map((key) => [...new Set(keys)].indexOf(key));
  };
  // A method keeps its colour from one problem or start to the next, and those differ by their markers.
  const facets = tellingFacets(runs);
  const isPlace = ({ kind }: Facet): boolean => kind === "problem" || kind === "start";
  const [colors, shapes] = [facets.filter((facet) => !isPlace(facet)), facets.filter(isPlace)].map(numbered);
  const isCrossed = colors.includes(1) && shapes.includes(1);
  const series = distinguish(runs).map((words, k) => ({
    look: isCrossed ? { color: colors[k], shape: shapes[k] } : undefined,
    name: `${words.join(", ")}${succeeded(runs[k].outcome) ? "" : ` (${runs[k].outcome})`}`.trim(),
    points: results[k].residuals
      .map((size, j): Point => [j, size * Math.log10(2)])
      .filter(([, height]) => Number.isFinite(height)),
  }));
  const norm = runs.some(({ isSystem }) => isSystem) ? "||$F(x_k)$||" : "|$f(x_k)$|";
  return { series, whole: ["x"], labels: ["Iteration $k$", `log$_{10}$ ${norm}`] };
}

/** A colour for each method, in a group for each of whatever else differs. A run that fails has no bar. */
export function countChart(runs: readonly Run[]): Chart {
  const method = facetsOf(runs).filter(({ kind }) => kind === "method");
  const others = tellingFacets(runs).filter(({ kind }) => kind !== "method");
  const grouping = others.length > 0 ? others : method;
  const groupOf = (run: Run): string =>
    grouping
      .map((facet) => facet.of(run))
      .filter(Boolean)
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

const SIZES = { usual: [2, 20], most: 200 };

/** The order to the power of one over the cost, against the number of unknowns. */
export async function efficiencyChart(plane: Layered, overrides: number): Promise<Chart> {
  const [low, high] = await plane.use(({ x }) => x?.map((end, k) => realOf(end, ["x", k])) ?? SIZES.usual);
  if (!(low >= 1 && high >= low + 1))
    throw plane.blame(new InputError("expected a range of sizes such as [2, 10]", ["x"]));
  const stride = Math.ceil((high - low) / SIZES.most);
  const sizes = Array.from(
    { length: Math.floor((high - Math.ceil(low)) / stride) + 1 },
    (_, k) => Math.ceil(low) + k * stride,
  );
  const lines: { subject: Subject; points: Point[] }[] = [];
  for (const combination of await combinationsOf(plane, overrides)) {
    await combination.layered.use(() => {
      // Any system does, since only the steps are counted.
      const subject = subjectOfRun({ labels: combination.labels, scene: { ...combination.scene, f: ["x1", "x2"] } });
      const { order } = subject;
      if (!order)
        throw new InputError("an efficiency index needs the order; give order, which dynplane order measures", [
          "steps",
        ]);
      const costAt = costFunction(combination, subject);
      lines.push({ subject, points: sizes.map((n) => [n, order ** (1 / costAt(n))]) });
    });
  }
  const namings = lines.map(({ subject }) => subject.naming);
  const series = distinguish(namings).map((words, k) => ({ name: words.join(", "), points: lines[k].points }));
  return { series, whole: ["x"], labels: ["$n$", "Efficiency index"] };
}

function costFunction({ scene: { cost = "both" } }: Combination, { iteration }: Subject): (n: number) => number {
  if (cost === "products" || cost === "evaluations") return (n) => costsOf(iteration, n)[cost];
  if (cost === "both") return (n) => costsOf(iteration, n).products + costsOf(iteration, n).evaluations;
  const formula = parseConstant({ path: ["cost"], text: String(cost) }, new Set(["n"]));
  return (n) => {
    const { re, im } = evaluateFormula(
      { arithmetic: complex64, parameters: new Map([["n", complex(n)]]) },
      formula,
      [],
    );
    if (re > 0 && im === 0) return re;
    throw new InputError(`this is not positive at n = ${n}; check the formula`, ["cost"]);
  };
}
