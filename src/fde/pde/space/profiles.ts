import { differentiate } from "../../../language/differentiate.ts";
import type { Expr } from "../../../language/expression.ts";
import type { OfVariables } from "../../problem/evaluate.ts";
import type { Problem } from "../../problem/problem.ts";
import { SPACE } from "../../problem/slots.ts";
import { axesOf, type Functions } from "./radial.ts";

/** The initial profiles as functions of space. Their derivatives are exact, and are compiled when first asked for. */
export function profileFunctions({ profiles, evaluator, interval }: Problem): Functions {
  const [startTime] = interval;
  const compiled = new Map<string, OfVariables[]>();
  const derivativeOf = (profile: Expr, letters: string): Expr =>
    axesOf(letters).reduce((formula, axis) => differentiate(formula, SPACE + axis), profile);
  return (position, letters) => {
    const derivatives =
      compiled.get(letters) ?? profiles.map((profile) => evaluator.ofVariables(derivativeOf(profile, letters)));
    compiled.set(letters, derivatives);
    return Float64Array.from(derivatives, (derivative) => derivative(startTime, ...position));
  };
}
