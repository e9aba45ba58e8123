// Expands a source into terms t^p exp(b t), whose Laplace transforms are known. A formula that is no such sum gives
// nothing, and every operation here passes that on.

import { binary, call, type Expr, number } from "../language/expression.ts";
import { add, type Complex, complex, exp, isZero, mul, neg, ONE, scale, ZERO } from "../numbers/complex.ts";
import type { Evaluator } from "./problem/evaluate.ts";
import { TIME } from "./problem/slots.ts";

/** factor shape t^power exp(rate t), whose Laplace transform is factor shape Γ(power + 1) / (z - rate)^(power + 1). */
export interface ExponentialTerm {
  readonly factor: Complex;
  readonly power: number;
  readonly rate: Complex;
  /** Real formulas in space, to be multiplied. */
  readonly shape: readonly Expr[];
}

type Sum = readonly ExponentialTerm[];

const MAX_TERMS = 500;
/** A sum is multiplied out up to this power. */
const MAX_EXPONENT = 12;

/** Each function is weight (exp(unit x) + sign exp(-unit x)). */
const WAVES: Readonly<Record<string, { unit: Complex; weight: Complex; sign: number } | undefined>> = {
  cos: { unit: complex(0, 1), weight: complex(0.5), sign: 1 },
  sin: { unit: complex(0, 1), weight: complex(0, -0.5), sign: -1 },
  cosh: { unit: ONE, weight: complex(0.5), sign: 1 },
  sinh: { unit: ONE, weight: complex(0.5), sign: -1 },
};

/** A formula with its unknowns at 0, as a sum of such terms in the time since `start`, if it is one. */
export function exponentialTerms(formula: Expr, evaluator: Evaluator, start: number): Sum | undefined {
  const { slots } = evaluator;

  function expand(expr: Expr): Sum | undefined {
    const constant = evaluator.constant(expr);
    if (constant !== undefined) return merged([term(complex(constant))]);
    if (!slots.hasTime(expr) && slots.termsIn(expr).length === 0) return [shaped(expr)];
    switch (expr.kind) {
      case "unknown":
        if (expr.index === TIME) return merged([term(complex(start)), term(ONE, 1)]);
        return slots.list[expr.index].kind === "term" ? [] : undefined;
      case "negate": {
        const operand = expand(expr.args[0]);
        return operand && scaled(operand, neg(ONE));
      }
      case "call":
        return applied(expr.name, expand(expr.args[0]));
      case "binary":
        if (expr.operator === "^") return raised(expand(expr.args[0]), evaluator.constant(expr.args[1]));
        return combined(expr.operator, expand(expr.args[0]), expand(expr.args[1]));
      default:
        return undefined;
    }
  }

  const terms = expand(formula);
  const hasTransform = ({ power, factor }: ExponentialTerm): boolean => power > -1 && Number.isFinite(factor.re);
  return terms?.every(hasTransform) ? terms : undefined;
}

/** The product of a shape's formulas and a real factor. */
export const formulaOf = (shape: readonly Expr[], factor = 1): Expr =>
  shape.reduce((all, one) => binary("*", all, one), number(factor));

function term(factor: Complex, power = 0, rate = ZERO, shape: readonly Expr[] = []): ExponentialTerm {
  return { factor, power, rate, shape };
}

const shaped = (shape: Expr, factor = ONE): ExponentialTerm => term(factor, 0, ZERO, [shape]);

const scaled = (sum: Sum, factor: Complex): Sum => sum.map((one) => ({ ...one, factor: mul(one.factor, factor) }));

/** Adds up the terms that differ only in their factors, and drops those that cancel. */
function merged(terms: Sum): Sum | undefined {
  const shapes = [...new Set(terms.flatMap(({ shape }) => shape))];
  const byKey = new Map<string, ExponentialTerm>();
  for (const one of terms) {
    const shapeKey = one.shape.map((part) => shapes.indexOf(part)).sort();
    const key = [one.power, one.rate.re, one.rate.im, shapeKey].join();
    byKey.set(key, { ...one, factor: add(byKey.get(key)?.factor ?? ZERO, one.factor) });
  }
  return byKey.size > MAX_TERMS ? undefined : [...byKey.values()].filter(({ factor }) => !isZero(factor));
}

function combined(operator: string, u: Sum | undefined, v: Sum | undefined): Sum | undefined {
  if (operator === "*") return product(u, v);
  if (operator === "/") return product(u, raised(v, -1));
  if (!u || !v) return undefined;
  return merged([...u, ...scaled(v, complex(operator === "+" ? 1 : -1))]);
}

function product(u: Sum | undefined, v: Sum | undefined): Sum | undefined {
  if (!u || !v) return undefined;
  const times = (a: ExponentialTerm, b: ExponentialTerm): ExponentialTerm =>
    term(mul(a.factor, b.factor), a.power + b.power, add(a.rate, b.rate), [...a.shape, ...b.shape]);
  return merged(u.flatMap((a) => v.map((b) => times(a, b))));
}

/** One real term takes any power at which it stays real, and a longer sum only a small whole one. */
function raised(sum: Sum | undefined, exponent: number | undefined): Sum | undefined {
  if (!sum || exponent === undefined) return undefined;
  if (sum.length === 1) {
    const [{ factor, power, rate, shape }] = sum;
    if (factor.im === 0 && rate.im === 0 && (factor.re > 0 || Number.isInteger(exponent))) {
      const raisedShape = shape.length > 0 ? [binary("^", formulaOf(shape), number(exponent))] : [];
      return [term(complex(factor.re ** exponent), power * exponent, scale(rate, exponent), raisedShape)];
    }
  }
  if (!Number.isInteger(exponent) || exponent < 0 || exponent > MAX_EXPONENT) return undefined;
  let result: Sum | undefined = [term(ONE)];
  for (let k = 0; k < exponent; k++) result = product(result, sum);
  return result;
}

function applied(name: string, argument: Sum | undefined): Sum | undefined {
  if (name === "exp") return exponential(argument, ONE);
  if (name === "sqrt") return raised(argument, 0.5);
  const wave = WAVES[name];
  if (!wave) return undefined;
  const rising = exponential(argument, wave.unit);
  const falling = exponential(argument, neg(wave.unit));
  if (!rising || !falling) return undefined;
  return merged([...scaled(rising, wave.weight), ...scaled(falling, scale(wave.weight, wave.sign))]);
}

/** exp(unit (a + b t + p(x))) = exp(unit a) exp(unit b t) exp(unit p(x)), for a unit of ±1 or ±i. */
function exponential(argument: Sum | undefined, unit: Complex): Sum | undefined {
  const isLinear = ({ power, rate, shape }: ExponentialTerm): boolean =>
    isZero(rate) && (power === 0 || (power === 1 && shape.length === 0));
  if (!argument?.every(isLinear)) return undefined;
  const coefficientOf = (power: number): Complex =>
    argument.find((one) => one.shape.length === 0 && one.power === power)?.factor ?? ZERO;
  const inTime = [term(exp(mul(unit, coefficientOf(0))), 0, mul(unit, coefficientOf(1)))];

  const inSpace = argument.filter(({ shape }) => shape.length > 0);
  if (inSpace.length === 0) return inTime;
  const phaseTimes = (sign: number): Expr =>
    inSpace.map(({ shape, factor }) => formulaOf(shape, factor.re * sign)).reduce((all, one) => binary("+", all, one));
  if (unit.re !== 0) return product(inTime, [shaped(call("exp", phaseTimes(unit.re)))]);
  // A shape has to be real, so Euler's formula splits it.
  const phase = phaseTimes(1);
  return product(inTime, [shaped(call("cos", phase)), shaped(call("sin", phase), unit)]);
}
