import { findNonAnalytic } from "../language/differentiate.ts";
import { binary, type Expr, hasUnknown, mapChildren, nodesOf, number } from "../language/expression.ts";
import { parseFormulas } from "../language/formula.ts";
import { findFunction } from "../language/functions.ts";
import { GREEK_LETTERS } from "../language/greek.ts";
import { indexedLetter, parseIndexed } from "../language/indexed.ts";
import { InputError } from "../language/input-error.ts";
import { type Iteration, isFractional, isFractionalOrder, ruleNodes } from "../language/iteration.ts";
import { CATALOGUE, findMethod, schemeOf, suitsSystems } from "../language/methods/catalogue.ts";
import type { Method } from "../language/methods/method.ts";
import { doubtfulSolves, idleSteps, parseScheme, type Scheme } from "../language/scheme.ts";
import { checkSuitsSystems } from "../language/shapes.ts";
import { typedText } from "../language/token-stream.ts";
import { canonicalName } from "../language/tokenize.ts";
import { LIMITS } from "../limits.ts";
import type { Complex } from "../numbers/complex.ts";
import { complex64 } from "../numbers/float64.ts";
import { type Context, createContext, evaluateFormula } from "../reference/formulas.ts";
import { withDefaults } from "./defaults.ts";
import { idleDerivative } from "./idle-keys.ts";
import { kindOf } from "./kinds.ts";
import {
  checkAllUsed,
  checkVariedUsed,
  defaultParameters,
  givenParameters,
  parametersIn,
  variedParameter,
} from "./parameters.ts";
import { realConstantOf } from "./quantities.ts";
import type { Scene } from "./scene.ts";

export interface ResolvedIteration {
  readonly iteration: Iteration;
  readonly parameters: ReadonlyMap<string, Complex>;
  /** The problem's formulas before the values of whole exponents were put in. */
  readonly typed: readonly Expr[];
  /** The parameter on an axis. Its value here is the given one, or else 1. */
  readonly varied: string | undefined;
  readonly warnings: readonly string[];
}

/** Reads the problem, the method and the parameters of a scene, and checks that they suit each other. */
export function resolveIteration(scene: Scene): ResolvedIteration {
  const undeclared = kindOf(scene).varies && scene.vary === undefined ? nameWithoutValue(scene) : undefined;
  return resolveAsGiven(undeclared ? { ...scene, vary: undeclared } : scene);
}

/** The one name that keeps the scene from having a plane, if giving it a value is all that it takes. */
function nameWithoutValue(scene: Scene): string | undefined {
  const faultOf = (keys: Scene): InputError | undefined => {
    try {
      resolveAsGiven(keys);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return error;
    }
  };
  const fault = faultOf({ ...scene, kind: undefined });
  const name = fault?.place && canonicalName(typedText(fault.place));
  // A longer name is more likely a slip than a parameter.
  const isLetter = name && (/^.\d*$/.test(name) || GREEK_LETTERS.some((letter) => letter.name === name));
  if (isLetter && !faultOf({ ...scene, vary: name })) return name;
  if (fault?.place) throw fault;
  return undefined;
}

function resolveAsGiven(scene: Scene): ResolvedIteration {
  const [key, text] = problemOf(scene);
  const { method: name, dividedDifference, derivative, terminal, nodes } = withDefaults(scene);
  const method = key === "f" && scene.steps === undefined ? findMethod(name) : undefined;
  const given = givenParameters(scene.params);
  const defaults = defaultParameters(method);
  const varied = variedParameter(scene, [...new Map([...defaults, ...given]).keys()]);
  if (varied && !given.has(varied) && !defaults.has(varied)) given.set(varied, number(1));
  const parameters = new Map([...defaults, ...given]);
  const context = createContext(complex64, parameters);

  // Read the problem's formulas.
  const sources =
    typeof text !== "string" ? text.map((line, k) => ({ path: [key, k], text: line })) : [{ path: [key], text }];
  // A method's own gamma does not hide the function in a formula; only one that the user declares does.
  const names = new Set([...parameters.keys()].filter((one) => given.has(one) || !findFunction(one)));
  const letter = indexedLetter([text].flat(), names);
  const isSystem = typeof text !== "string" || letter !== undefined;
  const typed = letter
    ? parseIndexed(sources, letter, sizeOfSystem(context.parameters, key), names)
    : parseFormulas(sources, { isSystem, parameters: names, isEquation: key === "f" });
  const formulas = typed.map((formula) => withWholeExponents(formula, context, varied));

  // Read the method. A map g has the equation g(x) - x.
  const rule =
    key === "map" ? { map: formulas } : { scheme: schemeFor(scene, method, isSystem, new Set(given.keys())) };
  const equations =
    key === "f" ? formulas : formulas.map((image, index) => binary("-", image, { kind: "unknown", index }));
  const iteration: Iteration = {
    isSystem,
    equations,
    rule,
    parameters,
    dividedDifference,
    derivative,
    nodes,
    terminal: realConstantOf(terminal, ["terminal"]),
  };

  // Check that the problem, the method and the parameters suit each other.
  const used = parametersIn([...typed, ...ruleNodes(rule)]);
  if (letter) used.add("n");
  if (varied) checkVariedUsed(varied, used);
  const shared = [...parametersIn(typed)].filter((one) => defaults.has(one));
  const warnings = [
    ...checkAllUsed(new Set(given.keys()), used, method),
    ...(!method && rule.scheme ? [...doubtfulSolves(rule.scheme), ...idleSteps(rule.scheme)] : []),
    ...idleDerivative(scene, isFractional(iteration)),
    ...shared.map(
      (one) => `"${one}" is a parameter of both the formula and the method; rename it in the formula if they differ`,
    ),
  ];
  if (key === "f") checkUnknownsAppear(typed, isSystem);
  const fixed = new Map([...context.parameters].filter(([one]) => one !== varied));
  if (isSystem) checkReal(iteration, fixed);
  else checkDerivatives(iteration, fixed);
  return { iteration, parameters: context.parameters, typed, varied, warnings };
}

function problemOf(scene: Scene): ["f" | "map", string | readonly string[]] {
  if (scene.method !== undefined && scene.steps !== undefined) {
    throw new InputError("steps are a method of their own; remove either method or steps", ["steps"]);
  }
  if (scene.map === undefined) {
    if (scene.f !== undefined) return ["f", scene.f];
    throw new InputError('there is no problem to draw; give one, such as -f "z^3 - 1" or "f: z^3 - 1"', []);
  }
  const extra = (["f", "method", "steps"] as const).find((key) => scene[key] !== undefined);
  if (extra) throw new InputError(`a map is iterated as it stands; remove either map or ${extra}`, [extra]);
  return ["map", scene.map];
}

function sizeOfSystem(parameters: ReadonlyMap<string, Complex>, key: string): number {
  const n = parameters.get("n");
  if (!n) throw new InputError("a system with an index needs its size; give n in params, as in -p n=20", [key]);
  if (n.im === 0 && Number.isInteger(n.re) && n.re >= 1 && n.re <= LIMITS.unknowns) return n.re;
  throw new InputError(`the size of a system is a whole number from 1 to ${LIMITS.unknowns}`, ["params", "n"]);
}

function schemeFor(scene: Scene, method: Method | undefined, isSystem: boolean, given: ReadonlySet<string>): Scheme {
  if (!method) {
    const scheme = parseScheme({ path: ["steps"], text: [scene.steps].flat().join("\n") }, given);
    if (isSystem) checkSuitsSystems(scheme);
    return scheme;
  }
  if (!isSystem || suitsSystems(method)) return schemeOf(method);
  const others = CATALOGUE.filter(suitsSystems).map((entry) => entry.name);
  throw new InputError(`${method.name} is for one unknown, and f is a system; choose from ${others.join(", ")}`, [
    "method",
  ]);
}

/** With n = 3, z^n - 1 is a polynomial, and so has all its roots found and its powers multiplied out. */
function withWholeExponents(expr: Expr, context: Context<Complex>, varied: string | undefined): Expr {
  const node = mapChildren(expr, (child) => withWholeExponents(child, context, varied));
  if (node.kind !== "binary" || node.operator !== "^" || hasUnknown(node.args[1])) return node;
  if (varied && parametersIn([node.args[1]]).has(varied)) return node;
  const { re, im } = evaluateFormula(context, node.args[1], []);
  return im === 0 && Number.isSafeInteger(re) ? { ...node, args: [node.args[0], number(re)] } : node;
}

function checkUnknownsAppear(formulas: readonly Expr[], isSystem: boolean): void {
  const constant = formulas.findIndex((formula) => !hasUnknown(formula));
  if (constant >= 0) {
    const reason = `this formula has no unknown; write it in ${isSystem ? "x1 and x2" : "z"}, and keep that name out of params`;
    throw new InputError(reason, formulas[constant].place ?? ["f"]);
  }
  const present = new Set(nodesOf(formulas).map((node) => node.kind === "unknown" && node.index));
  const absent = formulas.findIndex((_, index) => !present.has(index));
  if (absent < 0) return;
  throw new InputError(
    `x${absent + 1} appears in no equation; a system needs as many unknowns as equations, and separate problems go under problems`,
    ["f"],
  );
}

function checkReal(iteration: Iteration, parameters: ReadonlyMap<string, Complex>): void {
  const fix = "a list of formulas is a real system; for the complex plane give one formula in z";
  const unit = [...nodesOf(iteration.equations), ...ruleNodes(iteration.rule)].find(
    (node) => node.kind === "constant" && node.name === "i",
  );
  if (unit) throw new InputError(`this is the imaginary unit, but ${fix}`, unit.place ?? ["f"]);
  for (const [name, value] of parameters) {
    if (value.im !== 0) throw new InputError(`${name} is complex, but ${fix}`, ["params", name]);
  }
}

function checkDerivatives(iteration: Iteration, parameters: ReadonlyMap<string, Complex>): void {
  const needsOne = ruleNodes(iteration.rule).some(
    (node) => node.kind === "fractional" || (node.kind === "f" && node.order > 0),
  );
  const culprit = needsOne ? findNonAnalytic(iteration.equations[0]) : undefined;
  if (culprit) {
    const fix =
      "write the problem as a real system in x and y, or use a method without derivatives, such as steffensen";
    throw new InputError(`this has no complex derivative; ${fix}`, culprit.place ?? ["f"]);
  }
  const alpha = parameters.get("alpha");
  if (alpha && isFractional(iteration) && (alpha.im !== 0 || !isFractionalOrder(alpha.re))) {
    throw new InputError("the order of a fractional derivative must be real, with 0 < alpha <= 1", ["params", "alpha"]);
  }
}
