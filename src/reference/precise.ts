import { type Expr, nodesOf } from "../language/expression.ts";
import { type Iteration, ruleNodes } from "../language/iteration.ts";
import type { Arithmetic } from "../numbers/arithmetic.ts";
import type { ExactPoint } from "../numbers/decimal.ts";
import { complex64 } from "../numbers/float64.ts";
import { type BigComplex, complexMultiprecision } from "../numbers/multiprecision/complex.ts";
import { approximate, type Big, isFiniteBig, Mpfr } from "../numbers/multiprecision/mpfr.ts";
import { realMultiprecision } from "../numbers/multiprecision/real.ts";
import { distance, norm, type Point } from "../numbers/point.ts";
import { isSpecial } from "../numbers/special-functions.ts";
import { createContext, evaluateConstant, evaluateFormula } from "./formulas.ts";
import { type Geometry, inCoordinates, type PlanarIteration } from "./planar.ts";

export type BigPoint = readonly [x: Big, y: Big];

/** A root that the scene lists, rounded and as typed. */
export interface ListedRoot {
  readonly point: Point;
  readonly typed: readonly [x: Expr, y: Expr];
}

/** A float64 root is at least this near the true one, relative to its size. A longer correction leads elsewhere. */
const MAX_FIRST_CORRECTION = 1e-6;
/** Newton's method gains a bit in fewer steps than this at a root of low multiplicity. */
const MAX_STEPS_A_BIT = 4;
/** Rounding two points to float64 changes their distance by less than this, relative to their size. */
const ROUNDING_MARGIN = 1e-14;

export const roundedPoint = ([x, y]: BigPoint): Point => [approximate(x), approximate(y)];

/** A problem's plane in multiprecision. */
export class PrecisePlane {
  readonly mpfr: Mpfr;
  readonly complex: Arithmetic<BigComplex>;
  readonly iteration: PlanarIteration<BigPoint>;
  private readonly roots = new Map<string, BigPoint>();

  static async load(bits: number, iteration: Iteration, listed: readonly ListedRoot[] = []): Promise<PrecisePlane> {
    return new PrecisePlane(await Mpfr.load(bits), iteration, listed);
  }

  private constructor(mpfr: Mpfr, iteration: Iteration, listed: readonly ListedRoot[]) {
    const real = realMultiprecision(mpfr);
    const complex = complexMultiprecision(mpfr);
    const geometry = geometryOf(mpfr, real);
    this.mpfr = mpfr;
    this.complex = complex;
    this.iteration = iteration.isSystem
      ? inCoordinates(iteration, real, geometry, { from: (point) => point, to: ([x, y]) => [x, y] })
      : inCoordinates(iteration, complex, geometry, { from: (point) => [point], to: ([z]) => z });
    const realPartOf = (expr: Expr): Big => evaluateConstant(complex, expr)[0];
    for (const { point, typed } of listed) this.roots.set(point.join(), [realPartOf(typed[0]), realPartOf(typed[1])]);
  }

  point([x, y]: ExactPoint): BigPoint {
    return [this.mpfr.fromDecimal(String(x)), this.mpfr.fromDecimal(String(y))];
  }

  exact([x, y]: BigPoint): ExactPoint {
    return [this.mpfr.toDecimal(x), this.mpfr.toDecimal(y)];
  }

  /** The root that a float64 point stands for. The edge of the disc around it is a line that one can zoom in on. */
  root(point: Point): BigPoint {
    const root = this.roots.get(point.join()) ?? this.polish(point);
    this.roots.set(point.join(), root);
    return root;
  }

  /** Applies Newton's method as long as its steps shrink. At a multiple root they do so slowly, and end in noise early. */
  private polish(point: Point): BigPoint {
    const { mpfr, iteration } = this;
    let root: BigPoint = [mpfr.fromNumber(point[0]), mpfr.fromNumber(point[1])];
    let lengthBefore = MAX_FIRST_CORRECTION * Math.max(1, norm(point));
    for (let k = 0; k < MAX_STEPS_A_BIT * mpfr.bits; k++) {
      const correction = iteration.newtonCorrection(root);
      const length = norm(roundedPoint(correction));
      if (!(length < lengthBefore)) break;
      root = iteration.minus(root, correction);
      lengthBefore = length;
    }
    return root;
  }
}

function geometryOf(mpfr: Mpfr, { sub, fromDecimal }: Arithmetic<Big>): Geometry<BigPoint> {
  const minus = (a: BigPoint, b: BigPoint): BigPoint => [sub(a[0], b[0]), sub(a[1], b[1])];
  const length = ([x, y]: BigPoint): Big => mpfr.binary("hypot", x, y);
  return {
    isFinite: (point) => point.every(isFiniteBig),
    minus,
    compare: (vector, radius) => mpfr.compare(length(vector), fromDecimal(String(radius))),
    nearestWithin(points, point, radius) {
      const rounded = roundedPoint(point);
      // Float64 rules out most of the points at little cost.
      const reach = 2 * radius + ROUNDING_MARGIN * norm(rounded);
      let nearest = -1;
      let least = fromDecimal(String(radius));
      points.forEach((other, index) => {
        if (!(distance(roundedPoint(other), rounded) < reach)) return;
        const gap = length(minus(other, point));
        if (mpfr.compare(gap, least) < 0) {
          nearest = index;
          least = gap;
        }
      });
      return nearest;
    },
  };
}

const CONSTANT_KINDS: readonly Expr["kind"][] = ["number", "constant", "parameter", "negate", "binary", "call"];

/** The name of a function in the trees that multiprecision lacks. Of the special ones it has gamma and erf of real constants. */
export function findFloat64Function(trees: readonly Expr[], parameters: Iteration["parameters"]): string | undefined {
  const isRealConstant = (expr: Expr): boolean =>
    nodesOf([expr]).every(({ kind }) => CONSTANT_KINDS.includes(kind)) &&
    evaluateFormula(createContext(complex64, parameters), expr, []).im === 0;
  for (const node of nodesOf(trees)) {
    if (node.kind !== "call" || !isSpecial(node.name)) continue;
    if ((node.name !== "gamma" && node.name !== "erf") || !isRealConstant(node.args[0])) return node.name;
  }
  return undefined;
}

export const float64FunctionOf = ({ equations, rule, parameters, terminal }: Iteration): string | undefined =>
  findFloat64Function([...equations, ...ruleNodes(rule), ...parameters.values(), terminal], parameters);
