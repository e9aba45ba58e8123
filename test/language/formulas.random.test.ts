import fc from "fast-check";
import { expect, test } from "vitest";
import { differentiate } from "../../src/language/differentiate.ts";
import { hasUnknown, nodesOf } from "../../src/language/expression.ts";
import { parseFormulas } from "../../src/language/formula.ts";
import { texOf } from "../../src/language/tex.ts";
import * as C from "../../src/numbers/complex.ts";
import { complex64 } from "../../src/numbers/float64.ts";
import { evaluateFormula } from "../../src/reference/formulas.ts";
import { FUNCTIONS, formulas, runs } from "../support/random.ts";

const parameters = new Map([["alpha", C.complex(0.3, -1.1)]]);
const parsed = (text) =>
  parseFormulas([{ path: [], text }], { isSystem: false, parameters: new Set(["alpha"]), isEquation: false })[0];
const valueAt = (expr, z) => evaluateFormula({ arithmetic: complex64, parameters }, expr, [z]);

const Z = C.complex(0.37, 0.59);

/** Not where a part of it is huge, or so steep or so near a branch cut that rounding decides. */
function isTame(expr) {
  const [value, ...others] = [0, 1e-12, -1e-12].map((h) => valueAt(expr, C.complex(Z.re + h, Z.im - h)));
  const isModerate = nodesOf([expr]).every((node) => C.abs(valueAt(node, Z)) < 1e6);
  return isModerate && others.every((other) => C.distance(value, other) < 1e-9 * (1 + C.abs(value)));
}

test("a formula's TeX is read back as the same function", () => {
  const property = fc.property(formulas(["z", "alpha", "i"], [...FUNCTIONS, "abs", "conj", "re", "im"]), (text) => {
    const expr = parsed(text);
    const again = parsed(texOf(expr, ["z"]));
    fc.pre(isTame(expr));
    expect(C.distance(valueAt(again, Z), valueAt(expr, Z))).toBeLessThan(1e-9 * (1 + C.abs(valueAt(expr, Z))));
  });
  fc.assert(property, runs(1000));
});

// Dual numbers carry a slope through the arithmetic, with no tree. The inverse functions take theirs from the direct ones.
const { add, sub, mul, div, neg } = C;
const call = (name, a) => complex64.call(name, [a]);
const SLOPES = {
  exp: (a) => call("exp", a),
  sin: (a) => call("cos", a),
  cos: (a) => neg(call("sin", a)),
  tan: (a) => add(C.complex(1), mul(call("tan", a), call("tan", a))),
  sinh: (a) => call("cosh", a),
  cosh: (a) => call("sinh", a),
  tanh: (a) => sub(C.complex(1), mul(call("tanh", a), call("tanh", a))),
};
function slopeOf(name, a) {
  if (SLOPES[name]) return SLOPES[name](a);
  const value = call(name, a);
  return div(C.complex(1), name === "sqrt" ? add(value, value) : SLOPES[name === "log" ? "exp" : name.slice(1)](value));
}
const fixed = (value) => [value, C.ZERO];
const dual = {
  fromDecimal: (text) => fixed(complex64.fromDecimal(text)),
  constant: (name) => fixed(complex64.constant(name)),
  neg: ([a, da]) => [neg(a), neg(da)],
  add: ([a, da], [b, db]) => [add(a, b), add(da, db)],
  sub: ([a, da], [b, db]) => [sub(a, b), sub(da, db)],
  mul: ([a, da], [b, db]) => [mul(a, b), add(mul(a, db), mul(b, da))],
  div: ([a, da], [b, db]) => [div(a, b), div(sub(mul(b, da), mul(a, db)), mul(b, b))],
  pow: ([a, da], [b, db]) => [C.pow(a, b), mul(C.pow(a, b), add(mul(call("log", a), db), mul(div(b, a), da)))],
  call: (name, [[a, da]]) => [call(name, a), mul(slopeOf(name, a), da)],
};

/** As asin(z/z), which sits on a branch point for every z. */
const isDegenerate = (expr) =>
  nodesOf([expr]).some(
    (node) =>
      node.kind === "call" &&
      node.args.some((arg) => hasUnknown(arg) && C.distance(valueAt(arg, Z), valueAt(arg, C.I)) < 1e-9),
  );

test("first and second derivatives are those of dual numbers", () => {
  const context = { arithmetic: dual, parameters: new Map([["alpha", fixed(parameters.get("alpha"))]]) };
  const property = fc.property(formulas(["z", "alpha"]), fc.boolean(), (text, isSecond) => {
    const expr = isSecond ? differentiate(parsed(text), 0) : parsed(text);
    const [, slope] = evaluateFormula(context, expr, [[Z, C.complex(1)]]);
    const calls = nodesOf([differentiate(expr, 0)]).filter(({ kind }) => kind === "call");
    // The manual says that the slope of tanh overflows with cosh.
    fc.pre(!calls.some((node) => C.abs(valueAt(node, Z)) > 1e100));
    fc.pre(!isDegenerate(parsed(text)) && isTame(expr) && C.abs(slope) < 1e6);
    expect(C.distance(valueAt(differentiate(expr, 0), Z), slope)).toBeLessThan(1e-7 * (1 + C.abs(slope)));
  });
  fc.assert(property, runs(1000));
});
