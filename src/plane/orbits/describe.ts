import type { PlanarMethod } from "../../analysis/planar-method.ts";
import { type Expr, nodesOf } from "../../language/expression.ts";
import { hasMemory, isFractional, ruleNodes } from "../../language/iteration.ts";
import { findMethod } from "../../language/methods/catalogue.ts";
import { texOf, texOfName } from "../../language/tex.ts";
import { parametersIn } from "../../scene/parameters.ts";
import type { Description, Parameter } from "../description.ts";

export function describeMethod(method: PlanarMethod): Description {
  const { scene, iteration } = method;
  const { isSystem, rule } = iteration;
  const isFromCatalogue = "scheme" in rule && scene.steps === undefined;
  const steps = "scheme" in rule ? rule.scheme : [];
  return {
    starts: [],
    isSystem,
    method: isFromCatalogue ? findMethod(scene.method).name : undefined,
    hasMemory: hasMemory(iteration),
    params: parametersInUse(method),
    tex: {
      problem: problemLines(method),
      steps: steps.map(({ name, value }) => `${texOfName(name)} = ${texOf(value, [], { isScalar: !isSystem })}`),
    },
  };
}

function parametersInUse({ iteration, parameters, typed }: PlanarMethod): Parameter[] {
  const inProblem = parametersIn(typed);
  const inMethod = parametersIn(ruleNodes(iteration.rule));
  return [...parameters]
    .filter(([name]) => inProblem.has(name) || inMethod.has(name))
    .map(([name, { re, im }]) => ({
      name,
      tex: texOfName(name),
      // Adding 0 turns -0 into 0.
      value: [re + 0, im + 0],
      isInProblem: inProblem.has(name),
      range: name === "alpha" && isFractional(iteration) ? [0, 1] : undefined,
    }));
}

function problemLines({ iteration: { isSystem, rule }, typed }: PlanarMethod): string[] {
  const usualName = (index: number): string => (isSystem ? `x${index + 1}` : "z");
  const unknowns = typed.map((_, index) => texOfName(typedName(typed, index) ?? usualName(index)));
  return typed.map((formula, k) => {
    const tex = texOf(formula, unknowns);
    return "map" in rule ? `${unknowns[k]} \\mapsto ${tex}` : `${tex} = 0`;
  });
}

const PLAIN_NAME = /^[a-z]\d*$/i;

/** How the user wrote an unknown, if that is a plain name. */
function typedName(formulas: readonly Expr[], index: number): string | undefined {
  for (const node of nodesOf(formulas)) {
    if (node.kind !== "unknown" || node.index !== index || !node.place) continue;
    const text = node.place.source.text.slice(node.place.start, node.place.end);
    if (PLAIN_NAME.test(text)) return text;
  }
  return undefined;
}
