import { greek } from "../language/greek.ts";
import type { Naming } from "./naming.ts";

type Named = Omit<Naming, "start"> & Partial<Naming>;

/** One of the ways in which runs differ. */
export interface Facet {
  readonly kind: "problem" | "start" | "method" | "parameter";
  readonly name: string;
  /** The text is empty for a run that does not have this facet. */
  of(run: Named): string;
  readonly varies: boolean;
}

/** The problem, the start, the method and each parameter, in that order. */
export function facetsOf(runs: readonly Named[]): Facet[] {
  /** A facet varies unless it follows from what `given` says of each run. */
  const facet = (kind: Facet["kind"], name: string, of: Facet["of"], given: Facet["of"] = () => ""): Facet => {
    const varies = countDistinct(runs, [{ of: given }, { of }]) > countDistinct(runs, [{ of: given }]);
    return { kind, name, of, varies };
  };
  const parameterFacet = (name: string): Facet => {
    const valueIn: Facet["of"] = ({ params }) => (Object.hasOwn(params, name) ? String(params[name]) : "");
    // A label such as ACTV(1) says what its parameters are.
    return facet("parameter", name, valueIn, ({ label = "" }) => label);
  };
  const parameters = new Set(runs.flatMap(({ params }) => Object.keys(params)));
  return [
    facet("problem", "problem", ({ problem }) => problem),
    facet("start", "start", ({ start = "" }) => start),
    facet("method", "method", ({ label, method }) => label ?? method),
    ...[...parameters].map(parameterFacet),
  ];
}

/** The key is equal for runs that agree in all these facets. */
export const keyInFacets = (run: Named, facets: readonly Pick<Facet, "of">[]): string =>
  JSON.stringify(facets.map(({ of }) => of(run)));

const countDistinct = (runs: readonly Named[], facets: readonly Pick<Facet, "of">[]): number =>
  new Set(runs.map((run) => keyInFacets(run, facets))).size;

/** What a title says of one facet of a run, such as `α = 1` or `from 1.5`. */
export function phrase({ kind, name, of }: Facet, run: Named): string {
  const value = of(run);
  if (value === "") return "";
  if (kind === "parameter") return `${greek(name)} = ${value}`;
  return kind === "start" ? `from ${value}` : value;
}

/** The facets that it takes to tell the runs apart. A start may just go with a problem or a method, and a size with a problem. */
export function tellingFacets(runs: readonly Named[]): Facet[] {
  const all = facetsOf(runs);
  const [problem] = all;
  const goesWithProblem = (facet: Facet): boolean =>
    facet.kind === "parameter" && countDistinct(runs, [problem, facet]) === countDistinct(runs, [problem]);
  const facets = all.filter((facet) => facet.varies && !goesWithProblem(facet));
  const withoutStart = facets.filter(({ kind }) => kind !== "start");
  return countDistinct(runs, withoutStart) === countDistinct(runs, facets) ? withoutStart : facets;
}

/** For each run, the words that tell it from the others. */
export function distinguish(runs: readonly Named[]): string[][] {
  const facets = tellingFacets(runs);
  return runs.map((run) => facets.map((facet) => phrase(facet, run)).filter((words) => words !== ""));
}
