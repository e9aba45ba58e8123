import type { Backends } from "../kernel/backends/backends.ts";
import { greek } from "../language/greek.ts";
import { InputError } from "../language/input-error.ts";
import { LIMITS } from "../limits.ts";
import { type Composition, Layered } from "../scene/layers.ts";
import { type Choice, choiceLayer, choicesOf, textOf } from "../scene/sweep.ts";
import type { EquationOptions } from "./equation.ts";
import { readProblem } from "./problem/problem.ts";
import type { NamedSolution } from "./solution.ts";
import { solveProblem } from "./solve.ts";
import { SolverError } from "./solver-error.ts";

/** Solves each panel for each value of the sweep. */
export async function solveComposition(
  backends: Backends,
  { page, planes, overrides }: Composition,
  options: EquationOptions,
): Promise<NamedSolution[][]> {
  const overriding = overrides > 0 ? page.layers[page.layers.length - 1] : undefined;
  const choices = await choicesOf(page, overriding ?? { scene: {}, locate: (error) => error });
  if (choices.length > LIMITS.solutions)
    throw page.blame(
      new InputError(`a figure holds at most ${LIMITS.solutions} solutions; sweep fewer values`, ["sweep"]),
    );
  const panels: NamedSolution[][] = [];
  for (const plane of planes) {
    const { kind } = plane.scene;
    if (kind !== undefined)
      throw plane.blame(
        new InputError(`the kind ${kind} is no solution of an equation; remove it, or use dynplane render`, ["kind"]),
      );
    const solutions: NamedSolution[] = [];
    for (const choice of choices) solutions.push(await solveChoice(backends, plane, choice, options));
    panels.push(solutions);
  }
  return panels;
}

async function solveChoice(
  backends: Backends,
  plane: Layered,
  choice: Choice,
  options: EquationOptions,
): Promise<NamedSolution> {
  const name = nameOf(choice);
  const layered = new Layered([...plane.layers, choiceLayer(choice, plane)]);
  try {
    const solution = await layered.use((scene) => solveProblem(backends, readProblem(scene), options));
    return { ...solution, name };
  } catch (error) {
    if (error instanceof SolverError && name) throw new SolverError(`with ${name}: ${error.message}`, error.time);
    throw error;
  }
}

const nameOf = (choice: Choice): string =>
  [...choice].map(([key, value]) => (key === "solver" ? textOf(value) : `${greek(key)} = ${textOf(value)}`)).join(", ");

/** A warning that every solution has is given once. Any other says which solution has it. */
export function warningsOf(solutions: readonly NamedSolution[]): string[] {
  const all = solutions.flatMap(({ name, report }) => report.warnings.map((warning) => ({ name, warning })));
  const isShared = (text: string): boolean => all.filter(({ warning }) => warning === text).length === solutions.length;
  return [...new Set(all.map(({ name, warning }) => (isShared(warning) ? warning : `${name}: ${warning}`)))];
}
