import { type Expr, hasUnknown, integerValue, type Operator } from "../../language/expression.ts";
import { expandPolynomial, type Polynomial, polynomialDegree } from "../../language/polynomial.ts";
import type { FunctionName } from "../../numbers/arithmetic.ts";
import { isSpecial } from "../../numbers/special-functions.ts";
import { COMPLEX_FUNCTIONS, complexPower } from "./complex-functions.ts";
import { isConstant } from "./graph.ts";
import type { Value } from "./ir.ts";
import { isReal, type Pair, type Pairs } from "./pairs.ts";
import { REAL_FUNCTIONS, realPower } from "./real-functions.ts";
import { VARIED_INPUT } from "./task.ts";

/** What a kernel's code depends on, as opposed to the values that it is given. */
export interface Domain {
  /** In a system every number is real, and a logarithm of a negative one is not finite. */
  readonly isSystem: boolean;
  readonly complexParameters: ReadonlySet<string>;
  readonly varied: string | undefined;
}

export const settingName = (parameter: string, part: "re" | "im"): string => `${parameter}.${part}`;

/** Turns formulas into values of the graph. */
export class FormulaLowering {
  readonly pairs: Pairs;
  private readonly domain: Domain;

  constructor(pairs: Pairs, domain: Domain) {
    this.pairs = pairs;
    this.domain = domain;
  }

  lower(formula: Expr, point: readonly Pair[]): Pair {
    // Derivatives share subtrees, which would otherwise be walked again and again.
    const known = new Map<Expr, Pair>();
    const visit = (expr: Expr): Pair => {
      const value = known.get(expr) ?? this.node(expr, point, visit);
      known.set(expr, value);
      return value;
    };
    return visit(formula);
  }

  /** The coefficients of a polynomial in one unknown, in powers of the unknown minus `centre`. */
  coefficients(polynomial: Expr, centre = this.pairs.pair(0)): Polynomial<Pair> {
    const { pair } = this.pairs;
    // The unknown is centre + w, as a polynomial in w.
    const constantTerm = isConstant(centre.re, 0) ? [] : [[0, centre] as const];
    return expandPolynomial(polynomial, {
      field: this.pairs,
      constant: (expr) => this.lower(expr, []),
      unknown: () => new Map([...constantTerm, [1, pair(1)]]),
    });
  }

  /** The coefficients, if it is a polynomial that is best computed from them. */
  hornerTerms(expr: Expr): Polynomial<Pair> | undefined {
    return !this.domain.isSystem && suitsHorner(expr) ? this.coefficients(expr) : undefined;
  }

  parameter(name: string): Pair {
    const { graph, pair } = this.pairs;
    const { varied, complexParameters } = this.domain;
    const part = (which: "re" | "im"): Value => {
      if (name !== varied) return graph.setting(settingName(name, which));
      return graph.input(which === "re" ? VARIED_INPUT : VARIED_INPUT + 1);
    };
    const im = complexParameters.has(name) ? part("im") : 0;
    return pair(part("re"), im);
  }

  operate(operator: Operator, a: Pair, b: Pair): Pair {
    switch (operator) {
      case "+":
        return this.pairs.add(a, b);
      case "-":
        return this.pairs.sub(a, b);
      case "*":
        return this.pairs.mul(a, b);
      case "/":
        return this.pairs.div(a, b);
      case "\\":
        return this.pairs.div(b, a);
      case "^":
        return this.power(a, b);
    }
  }

  call(name: FunctionName, args: readonly Pair[]): Pair {
    const { graph, pair } = this.pairs;
    if (!isSpecial(name)) {
      return this.domain.isSystem
        ? pair(REAL_FUNCTIONS[name](graph, args[0].re))
        : COMPLEX_FUNCTIONS[name](this.pairs, args[0]);
    }
    const parts = args.flatMap((arg) => [arg.re, arg.im]);
    const [re, im] = graph.hostCall(name, parts);
    // Only gammaP has a branch cut, so only it can leave the real axis.
    if (name !== "gammaP" && args.every(isReal)) return pair(re);
    return this.domain.isSystem ? pair(graph.select(graph.eq(im, 0), re, Number.NaN)) : pair(re, im);
  }

  private power(base: Pair, exponent: Pair): Pair {
    const { re } = exponent;
    if (isReal(exponent) && re.kind === "constant" && Number.isSafeInteger(re.value)) {
      return this.pairs.wholePower(base, re.value);
    }
    if (isReal(exponent) && isConstant(re, 0.5)) return this.call("sqrt", [base]);
    if (this.domain.isSystem) return this.pairs.pair(realPower(this.pairs.graph, base.re, re));
    return complexPower(this.pairs, base, exponent);
  }

  private node(expr: Expr, point: readonly Pair[], visit: (child: Expr) => Pair): Pair {
    const { graph, pair, neg } = this.pairs;
    switch (expr.kind) {
      case "number":
        return pair(graph.decimal(expr.text));
      case "constant":
        if (expr.name === "i") return pair(0, 1);
        return pair(expr.name === "pi" ? graph.pi : graph.op("exp", 1));
      case "parameter":
        return this.parameter(expr.name);
      case "unknown":
        return point[expr.index];
      case "negate":
        return neg(visit(expr.args[0]));
      case "call":
        return this.call(expr.name, expr.args.map(visit));
      case "binary": {
        const terms = this.hornerTerms(expr);
        if (terms) return this.pairs.horner(terms, point[0]);
        return this.operate(expr.operator, visit(expr.args[0]), visit(expr.args[1]));
      }
      default:
        throw new Error(`a formula cannot hold a node of kind ${expr.kind}`);
    }
  }
}

/** Whether it is a polynomial that is already multiplied out. Multiplying out (z - 1)^9 would cost its accuracy near the root. */
function suitsHorner(expr: Expr): boolean {
  const terms = termsOf(expr);
  return terms.length >= 3 && terms.every(isMonomial) && (polynomialDegree(expr) ?? 0) >= 2;
}

function termsOf(expr: Expr, terms: Expr[] = []): Expr[] {
  if (expr.kind === "binary" && (expr.operator === "+" || expr.operator === "-")) {
    for (const arg of expr.args) termsOf(arg, terms);
  } else {
    terms.push(expr);
  }
  return terms;
}

function isMonomial(expr: Expr): boolean {
  if (expr.kind === "unknown" || !hasUnknown(expr)) return true;
  if (expr.kind === "negate") return isMonomial(expr.args[0]);
  if (expr.kind !== "binary" || expr.operator === "+" || expr.operator === "-") return false;
  return expr.args.every(isMonomial) && (expr.operator !== "^" || integerValue(expr.args[1]) !== undefined);
}
