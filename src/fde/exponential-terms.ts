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

const term = (factor: Complex, power = 0, rate = ZERO, shape: readonly Expr[] = []): ExponentialTerm => ({
  factor,
  power,
  rate,
  shape,
});
const times = (sum: Sum, factor: Complex): Sum => sum.map((one) => ({ ...one, factor: mul(one.factor, factor) }));
const shaped = (shape: Expr, factor = ONE): ExponentialTerm => term(factor, 0, ZERO, [shape]);

/** Of the shape, and a real factor. */
export const formulaOf = (shape: readonly Expr[], factor = 1): Expr =>
  shape.reduce((all, one) => binary("*", all, one), number(factor));

function merged(terms: Sum): Sum | undefined {
  const [byKey, shapes] = [new Map<string, ExponentialTerm>(), [...new Set(terms.flatMap(({ shape }) => shape))]];
  for (const one of terms) {
    const key = [one.power, one.rate.re, one.rate.im, one.shape.map((part) => shapes.indexOf(part)).sort()].join();
    byKey.set(key, { ...one, factor: add(byKey.get(key)?.factor ?? ZERO, one.factor) });
  }
  return byKey.size > MAX_TERMS ? undefined : [...byKey.values()].filter(({ factor }) => !isZero(factor));
}

const product = (u: Sum | undefined, v: Sum | undefined): Sum | undefined =>
  u &&
  v &&
  merged(
    u.flatMap((a) =>
      v.map((b) => term(mul(a.factor, b.factor), a.power + b.power, add(a.rate, b.rate), [...a.shape, ...b.shape])),
    ),
  );

function raised(sum: Sum | undefined, exponent: number | undefined): Sum | undefined {
  if (!sum || exponent === undefined) return undefined;
  const [{ factor, power, rate, shape } = term(ZERO)] = sum;
  if (sum.length === 1 && factor.im === 0 && rate.im === 0 && (factor.re > 0 || Number.isInteger(exponent))) {
    const powered = shape.length > 0 ? [binary("^", formulaOf(shape), number(exponent))] : [];
    return [term(complex(factor.re ** exponent), power * exponent, scale(rate, exponent), powered)];
  }
  const isSmall = Number.isInteger(exponent) && exponent >= 0 && exponent <= 12;
  return isSmall
    ? Array<Sum>(exponent)
        .fill(sum)
        .reduce<Sum | undefined>(product, [term(ONE)])
    : undefined;
}

/** Of a(x) + b t, times ±1 or ±i. */
function exponential(argument: Sum | undefined, unit: Complex): Sum | undefined {
  const isLinear = ({ power, rate, shape }: ExponentialTerm): boolean =>
    isZero(rate) && (power === 0 || (power === 1 && shape.length === 0));
  if (!argument?.every(isLinear)) return undefined;
  const [plain, inSpace] = [false, true].map((has) => argument.filter(({ shape }) => shape.length > 0 === has));
  const [a, b] = [0, 1].map((power) => mul(unit, plain.find((one) => one.power === power)?.factor ?? ZERO));
  const inTime = [term(exp(a), 0, b)];
  if (inSpace.length === 0) return inTime;
  const phase = inSpace
    .map(({ shape, factor }) => formulaOf(shape, factor.re * (unit.re || 1)))
    .reduce((all, one) => binary("+", all, one));
  return product(
    inTime,
    unit.re ? [shaped(call("exp", phase))] : [shaped(call("cos", phase)), shaped(call("sin", phase), unit)],
  );
}

/** Each is the weight times exp(unit x), plus the sign times the same at -x. */
const WAVES: Readonly<Record<string, readonly [unit: Complex, weight: Complex, sign: number]>> = {
  cos: [complex(0, 1), complex(0.5), 1],
  sin: [complex(0, 1), complex(0, -0.5), -1],
  cosh: [ONE, complex(0.5), 1],
  sinh: [ONE, complex(0.5), -1],
};

/** A formula with its unknowns at 0, as a sum of such terms in the time since `start`, if it is one. */
export function exponentialTerms(formula: Expr, evaluator: Evaluator, start: number): Sum | undefined {
  const expand = (expr: Expr): Sum | undefined => {
    const constant = evaluator.constant(expr);
    if (constant !== undefined) return merged([term(complex(constant))]);
    if (!evaluator.slots.hasTime(expr) && evaluator.slots.termsIn(expr).length === 0) return [shaped(expr)];
    if (expr.kind === "unknown") {
      if (expr.index === TIME) return merged([term(complex(start)), term(ONE, 1)]);
      return evaluator.slots.list[expr.index].kind === "term" ? [] : undefined;
    }
    const [u, v] = ("args" in expr ? expr.args : []).map(expand);
    if (expr.kind === "negate") return u && times(u, neg(ONE));
    if (expr.kind === "call") {
      if (expr.name === "exp") return exponential(u, ONE);
      if (expr.name === "sqrt") return raised(u, 0.5);
      const [unit, weight, sign] = WAVES[expr.name] ?? [];
      const [up, down] = unit ? [exponential(u, unit), exponential(u, neg(unit))] : [];
      return up && down && merged([...times(up, weight), ...times(down, scale(weight, sign))]);
    }
    if (expr.kind !== "binary") return undefined;
    if (expr.operator === "^") return raised(u, evaluator.constant(expr.args[1]));
    if (expr.operator === "*" || expr.operator === "/") return product(u, expr.operator === "*" ? v : raised(v, -1));
    return u && v && merged([...u, ...times(v, complex(expr.operator === "+" ? 1 : -1))]);
  };
  const terms = expand(formula);
  return terms?.every(({ power, factor }) => power > -1 && Number.isFinite(factor.re)) ? terms : undefined;
}
