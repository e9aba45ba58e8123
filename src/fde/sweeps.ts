import type { Backends } from "../kernel/backends/backends.ts";
import { greek } from "../language/greek.ts";
import { InputError } from "../language/input-error.ts";
import { LIMITS } from "../limits.ts";
import { type Composition, Layered } from "../scene/layers.ts";
import { choiceLayer, choicesOf, textOf } from "../scene/sweep.ts";
import { readProblem } from "./problem/problem.ts";
import type { NamedSolution } from "./solution.ts";
import { type EquationOptions, solveProblem } from "./solve.ts";
import { SolverError } from "./solver-error.ts";

/** For each panel, a solution for each value of the sweep. */
export async function solveComposition(
  backends: Backends,
  { page, planes, overrides }: Composition,
  options: EquationOptions,
): Promise<NamedSolution[][]> {
  const choices = await choicesOf(
    page,
    overrides > 0 ? page.layers[page.layers.length - 1] : { scene: {}, locate: (error) => error },
  );
  if (choices.length > LIMITS.solutions)
    throw page.blame(
      new InputError(`a figure holds at most ${LIMITS.solutions} solutions; sweep fewer values`, ["sweep"]),
    );
  const panels: NamedSolution[][] = [];
  for (const plane of planes) {
    if (plane.scene.kind !== undefined)
      throw plane.blame(
        new InputError(
          `the kind ${plane.scene.kind} is no solution of an equation; remove it, or use dynplane render`,
          ["kind"],
        ),
      );
    const solutions: NamedSolution[] = [];
    for (const choice of choices) {
      const name = [...choice]
        .map(([key, value]) => (key === "solver" ? textOf(value) : `${greek(key)} = ${textOf(value)}`))
        .join(", ");
      const layered = new Layered([...plane.layers, choiceLayer(choice, plane)]);
      const solution = await layered
        .use((scene) => solveProblem(backends, readProblem(scene), options))
        .catch((error) => {
          throw error instanceof SolverError && name
            ? new SolverError(`with ${name}: ${error.message}`, error.time)
            : error;
        });
      solutions.push({ ...solution, name });
    }
    panels.push(solutions);
  }
  return panels;
}

export const warningsOf = (solutions: readonly NamedSolution[]): string[] => {
  const all = solutions.flatMap(({ name, report }) => report.warnings.map((warning) => ({ name, warning })));
  const isShared = (text: string): boolean => all.filter(({ warning }) => warning === text).length === solutions.length;
  return [...new Set(all.map(({ name, warning }) => (isShared(warning) ? warning : `${name}: ${warning}`)))];
};
