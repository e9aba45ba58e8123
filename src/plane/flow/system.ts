import { explicitForm } from "../../fde/ode/explicit.ts";
import { readEquations, realParameters } from "../../fde/problem/equations.ts";
import { intervalOf } from "../../fde/problem/intervals.ts";
import { unusedWarnings } from "../../fde/problem/problem.ts";
import { binary, type Expr, mapChildren, negate, nodesOf, number } from "../../language/expression.ts";
import { InputError } from "../../language/input-error.ts";
import type { StopRule } from "../../language/stop-rule.ts";
import { LIMITS } from "../../limits.ts";
import { type Complex, complex } from "../../numbers/complex.ts";
import type { Point } from "../../numbers/point.ts";
import { givenParameters } from "../../scene/parameters.ts";
import type { Scene } from "../../scene/scene.ts";

const DEFAULTS = { t: [0, 40], stepsPerTime: 5, leastSteps: 100 } as const;

/** D^order x = slope, for each of two unknowns. */
export interface FlowSystem {
  readonly unknowns: readonly string[];
  readonly orders: readonly number[];
  readonly slopes: readonly Expr[];
  readonly duration: number;
  readonly parameters: ReadonlyMap<string, Complex>;
  /** The same parameters as they were typed. */
  readonly typedParameters: ReadonlyMap<string, Expr>;
  /** The block scheme takes its steps in pairs, so their number is even. */
  readonly steps: number;
  readonly warnings: readonly string[];
}

/** A system, with the equilibria that its solutions may reach and the rule that says when they have. */
export interface Flow {
  readonly system: FlowSystem;
  readonly rule: StopRule;
  readonly attractors: readonly Point[];
}

export function readSystem(scene: Scene): FlowSystem {
  if (typeof scene.equation !== "object" || scene.equation.length !== 2)
    throw new InputError(
      'a flow is two equations; give them in equation, as ["D[0.9](x) = y", "D[0.9](y) = x - x^3 - y/4"]',
      [scene.equation ? "equation" : "kind"],
    );
  const equations = readEquations(scene);
  const { slots } = equations.evaluator;
  const leading = explicitForm(equations);
  if (typeof leading === "string")
    throw new InputError(`this is no flow, since ${leading}; write each equation as D[a](x) = ...`, ["equation"]);
  const unsuited = leading.find(({ order, family }) => order > 1 || family !== "caputo");
  if (unsuited)
    throw new InputError(
      "a flow has Caputo derivatives of orders above 0 and at most 1, so that a point is a whole start",
      unsuited.place,
    );

  const inUnknowns = (expr: Expr): Expr => {
    if (expr.kind !== "unknown") return mapChildren(expr, inUnknowns);
    const slot = slots.list[expr.index];
    if (slot.kind !== "term" || slot.term.delay)
      throw new InputError(
        "a flow depends on its unknowns alone, and not on the time or a delay; remove this",
        expr.place ?? ["equation"],
      );
    return slot.term.order > 0 ? number(0) : { ...expr, index: slot.term.unknown };
  };
  // An equation c D(x) + g = 0 that is not solved for its derivative has the slope -g / c.
  const slopes = leading.map(({ formula, coefficient, slot }) => {
    const [left, right] = formula.kind === "binary" && formula.operator === "-" ? formula.args : [];
    const isSolved =
      left?.kind === "unknown" &&
      left.index === slot &&
      right &&
      !nodesOf([right]).some((node) => node.kind === "unknown" && node.index === slot);
    return inUnknowns(isSolved ? right : negate(binary("/", formula, coefficient)));
  });

  const [from, to] = intervalOf(scene.t ?? DEFAULTS.t, ["t"], equations);
  const { n = Math.min(LIMITS.flowSteps, Math.max(DEFAULTS.leastSteps, DEFAULTS.stepsPerTime * (to - from))) } = scene;
  if (typeof n !== "number" || n > LIMITS.flowSteps)
    throw new InputError(`a flow takes one n, of at most ${LIMITS.flowSteps}; shorten t if that is too coarse`, ["n"]);
  return {
    unknowns: equations.unknowns,
    orders: leading.map(({ order }) => order),
    slopes,
    duration: to - from,
    parameters: new Map([...realParameters(scene)].map(([name, value]) => [name, complex(value)])),
    typedParameters: givenParameters(scene.params),
    steps: 2 * Math.ceil(n / 2),
    warnings: unusedWarnings(scene, equations.formulas, equations),
  };
}
