import { addMultiple, dot, LeastSquares } from "../../../numbers/least-squares.ts";
import { largest } from "../../../numbers/lu.ts";
import { lengthOf, type Position } from "../../problem/domain.ts";
import type { Problem } from "../../problem/problem.ts";
import { finiteOn } from "../space/laws.ts";
import { profileFunctions } from "../space/profiles.ts";
import type { Functions } from "../space/radial.ts";
import { scatter } from "../space/space.ts";
import { powerRule } from "../time-operator.ts";
import type { GlobalBasis } from "./global-basis.ts";

/** A power of the time that adds less than this to the others takes no part in the fit of the boundary data. */
const TIME_FIT_CUTOFF = 1e-12;

/** The ansatz's functions of space at one position, or one derivative of them all. */
export interface SpaceFactors {
  /** The initial profiles u_k. */
  readonly profiles: Float64Array;
  /** The lift g_m of each power. */
  readonly lifts: Float64Array;
  /** The basis functions φ_i. */
  readonly basis: Float64Array;
}

/**
 * The form of the solution in Hu and others, CMES 138(2), 2024. With the time t counted from the start, and the
 * interval's length T,
 *
 *     u(x, t) = sum_k u_k(x) t^k + sum_m (g_m(x) + sum_i q_mi φ_i(x)) (t / T)^(e_m).
 *
 * The profiles u_k meet the initial conditions, the lifts g_m the boundary conditions, and the φ_i change neither. The
 * unknown q_mi are stored power by power.
 */
export class Ansatz {
  readonly basis: GlobalBasis;
  readonly centreCount: number;
  readonly exponents: readonly number[];
  /** T is the length of the interval of time. */
  readonly span: number;
  /** The data are fitted and the equation is imposed at these times: two of Chebyshev's points for each power. */
  readonly instants: readonly number[];
  private readonly problem: Problem;
  private readonly profiles: Functions;
  private readonly profilesOnBoundary: readonly Float64Array[];
  /** The coefficients of each g_m among the basis's lifts. */
  private readonly liftCoefficients: readonly Float64Array[];

  constructor(problem: Problem, basis: GlobalBasis, exponents: readonly number[]) {
    const span = lengthOf(problem.interval);
    const instantCount = 2 * exponents.length;
    this.problem = problem;
    this.basis = basis;
    this.centreCount = basis.centres.normals.length;
    this.exponents = exponents;
    this.span = span;
    this.instants = Array.from(
      { length: instantCount },
      (_, j) => (span * (1 - Math.cos(((j + 0.5) * Math.PI) / instantCount))) / 2,
    );
    this.profiles = profileFunctions(problem);
    this.profilesOnBoundary = basis.onBoundary(this.profiles);
    this.liftCoefficients = this.fitLifts();
  }

  spaceFactorsAt(position: Position, letters: string): SpaceFactors {
    const lifts = this.basis.lifts(position, letters);
    return {
      profiles: this.profiles(position, letters),
      lifts: Float64Array.from(this.liftCoefficients, (coefficients) => dot(coefficients, lifts)),
      basis: this.basis.functions(position, letters),
    };
  }

  /** D^order (t / T)^(e_m) for each m. */
  powersAt(time: number, order: number): Float64Array {
    return Float64Array.from(this.exponents, (exponent) => this.scaledPower(exponent, order, time));
  }

  /** D^order u, or its derivative in space if the factors are those of one. */
  evaluate(factors: SpaceFactors, q: Float64Array, time: number, order: number): number {
    return dot(factors.profiles, this.profilePowersAt(time, order)) + this.sumOverPowers(factors, q, time, order);
  }

  /** By how much u misses the boundary conditions at the last time. */
  boundaryMiss(q: Float64Array): number {
    const [supplied] = this.basis.onBoundary((position, letters) =>
      Float64Array.of(this.sumOverPowers(this.spaceFactorsAt(position, letters), q, this.span, 0)),
    );
    return largest(addMultiple(supplied, -1, this.boundaryRestAt(this.span)));
  }

  /** D^order of the sum over m. */
  private sumOverPowers({ lifts, basis }: SpaceFactors, q: Float64Array, time: number, order: number): number {
    const coefficients = lifts.map((lift, m) => lift + dot(basis, q.subarray(m * this.centreCount)));
    return dot(this.powersAt(time, order), coefficients);
  }

  /** D^order (t / T)^exponent. */
  private scaledPower(exponent: number, order: number, time: number): number {
    const factor = powerRule(exponent, order);
    if (factor === 0) return 0;
    return (factor * (time / this.span) ** (exponent - order)) / this.span ** order;
  }

  /** D^order t^k for each profile k. */
  private profilePowersAt(time: number, order: number): Float64Array {
    return Float64Array.from(this.problem.profiles, (_, k) => this.span ** k * this.scaledPower(k, order, time));
  }

  /** What the profiles leave of the boundary data at each boundary node. The lifts have to supply it. */
  private boundaryRestAt(time: number): Float64Array {
    const { boundary, conditions } = this.basis;
    const clockTime = this.problem.interval[0] + time;
    const residual = new Float64Array(boundary.normals.length);
    for (const law of conditions) scatter(residual, law, law.sites.compile(law.formula)([clockTime]));
    for (const [k, power] of this.profilePowersAt(time, 0).entries()) {
      addMultiple(residual, power, this.profilesOnBoundary[k]);
    }
    return finiteOn(boundary.nodes, undefined, residual, "a boundary condition", clockTime).map((value) => -value);
  }

  /** Fits that rest at each boundary node by sum_m h_m (t / T)^(e_m), and lifts each h_m into the domain. */
  private fitLifts(): Float64Array[] {
    const { basis, exponents, instants } = this;
    const rests = instants.map((time) => this.boundaryRestAt(time));
    const powers = exponents.map((exponent) =>
      Float64Array.from(instants, (time) => this.scaledPower(exponent, 0, time)),
    );
    const timeFit = new LeastSquares(powers, TIME_FIT_CUTOFF);
    const fitsByNode = basis.boundary.normals.map((_, node) => timeFit.solve(rests.map((rest) => rest[node])).values);
    return exponents.map((_, m) => basis.liftOf(Float64Array.from(fitsByNode, (h) => h[m])));
  }
}
