import { greek } from "../language/greek.ts";
import type { Naming } from "./plan.ts";

type Named = Omit<Naming, "start"> & Partial<Naming>;

/** One of the ways in which runs differ. */
export interface Facet {
  readonly kind: "problem" | "start" | "method" | "parameter";
  readonly name: string;
  /** Empty for a run that does not have it. */
  of(run: Named): string;
  readonly varies: boolean;
}

export function facetsOf(runs: readonly Named[]): Facet[] {
  /** It varies unless it follows from what `given` says of each run. */
  const facet = (kind: Facet["kind"], name: string, of: Facet["of"], given: Facet["of"] = () => ""): Facet => {
    const count = (key: Facet["of"]): number => new Set(runs.map(key)).size;
    return { kind, name, of, varies: count((run) => JSON.stringify([given(run), of(run)])) > count(given) };
  };
  const names = [...new Set(runs.flatMap(({ params }) => Object.keys(params)))];
  return [
    facet("problem", "problem", ({ problem }) => problem),
    facet("start", "start", ({ start = "" }) => start),
    facet("method", "method", ({ label, method }) => label ?? method),
    // A label such as ACTV(1) says what its parameters are.
    ...names.map((name) =>
      facet(
        "parameter",
        name,
        ({ params }) => (Object.hasOwn(params, name) ? String(params[name]) : ""),
        ({ label = "" }) => label,
      ),
    ),
  ];
}

export const phrase = ({ kind, name, of }: Facet, run: Named): string =>
  of(run) && (kind === "parameter" ? `${greek(name)} = ${of(run)}` : kind === "start" ? `from ${of(run)}` : of(run));

/** Those that it takes to tell the runs apart. A start may just go with a problem or a method, and a size with a problem. */
export function tellingFacets(runs: readonly Named[]): Facet[] {
  const count = (chosen: readonly Facet[]): number =>
    new Set(runs.map((run) => JSON.stringify(chosen.map(({ of }) => of(run))))).size;
  const all = facetsOf(runs);
  const goesWithProblem = (facet: Facet): boolean =>
    facet.kind === "parameter" && count([all[0], facet]) === count([all[0]]);
  const facets = all.filter((facet) => facet.varies && !goesWithProblem(facet));
  const others = facets.filter(({ kind }) => kind !== "start");
  return count(others) === count(facets) ? others : facets;
}

/** For each run, the words that tell it from the others. */
export function distinguish(runs: readonly Named[]): string[][] {
  const facets = tellingFacets(runs);
  return runs.map((run) => facets.map((facet) => phrase(facet, run)).filter(Boolean));
}
