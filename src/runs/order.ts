import { InputError } from "../language/input-error.ts";
import { hasMemory, hasOneSidedDifference, type Iteration, isFractional } from "../language/iteration.ts";
import { pausing } from "../pause.ts";
import { checkScene } from "../scene/check.ts";
import { mentions } from "../scene/override.ts";
import type { Scene } from "../scene/scene.ts";
import { type Outcome, type Result, succeeded } from "./job.ts";
import { type NamedIteration, namedIterationOf } from "./naming.ts";
import { jobOf } from "./plan.ts";
import { runJob } from "./run.ts";
import { acocAt } from "./run-report.ts";

export interface Measurement {
  readonly name: string;
  readonly f: string | readonly string[];
  readonly outcome: Outcome;
  /** The order is null if the run failed, or was over too soon to tell. */
  readonly order: number | null;
}

export interface Orders {
  readonly method: string;
  readonly params: Readonly<Record<string, number | string>>;
  readonly claimed: number | null;
  readonly measured: readonly Measurement[];
  readonly warnings: readonly string[];
}

interface TestProblem {
  readonly name: string;
  readonly f: string | readonly string[];
  /** A method need not keep its order at a multiple root. */
  readonly hasMultipleRoot?: boolean;
  /** Whether the equations have products of different unknowns, where a one-sided divided difference loses order. */
  readonly isCoupled?: boolean;
}

/** Each has a root at ones, and no symmetry or vanishing derivative there that would flatter a method. */
const PROBLEMS: readonly TestProblem[] = [
  { name: "polynomial", f: "z^5 + 2z^3 + z^2 - 5z + 1" },
  { name: "transcendental", f: "exp(z - 1) + sin(3z - 3) - cos(z^2 - 1)" },
  { name: "double root", f: "(z - 1)^2 (z^3 + 2)", hasMultipleRoot: true },
  { name: "separate", f: ["x1^3 + x1^2 - x2^4 - 1", "exp(x1 - 1) + x2^5 - 2"] },
  { name: "coupled", f: ["x1^2 x2 + x3^3 - 2", "x1 x2 x3 + x2^3 - 2 x1", "x1^3 - x2 x3^2 + x3 - 1"], isCoupled: true },
  {
    name: "coupled, transcendental",
    f: ["exp(x1 x2 - 1) - x2^3", "log(x1 + x2^2 - 1) + x1 x2^2 - 1"],
    isCoupled: true,
  },
];

/** A problem starts from as many of these coordinates as it has unknowns. */
const START = ["1.001", "0.997", "1.007"];

/** These suffice for three steps of order 16. A quadrature cannot afford them, and a fractional method does not need them. */
const DIGITS = { usual: 2000, fractional: 40 };
/**
 * Steps count down to this share of the digits. With memory it is half as large, since a divided difference gives way to
 * the derivative from there on.
 */
const TRUSTED_SHARE = { usual: 0.9, withMemory: 0.45 };
const MAX_ITER = 60;
/** A measured order may fall short of the claimed one by so much. */
const ORDER_SLACK = 0.25;
const METHOD_KEYS = ["method", "steps", "order", "dividedDifference", "derivative", "terminal", "digits"] as const;

type Finding = TestProblem & Measurement;

/** The order of a scene's method on standard problems. The scene's own problem plays no part. */
export async function measureOrder(given: Scene, { signal }: { readonly signal?: AbortSignal } = {}): Promise<Orders> {
  checkScene(given);
  const method = methodKeysOf(given);
  const first = namedIterationOf({ ...method, f: PROBLEMS[0].f });
  const digits = given.digits ?? (isFractional(first.iteration) ? DIGITS.fractional : DIGITS.usual);

  const findings: Finding[] = [];
  for (const problem of PROBLEMS) {
    const scene = sceneOf(method, problem, digits);
    const iteration = iterationIfSuited(scene);
    if (!iteration) continue;
    const result = await runJob(jobOf(scene, iteration), pausing(signal));
    findings.push({ ...problem, ...orderShownBy(result, iteration, digits) });
  }

  return {
    method: first.naming.method,
    params: first.naming.params,
    claimed: first.claimedOrder ?? null,
    measured: findings.map(({ name, f, outcome, order }) => ({ name, f, outcome, order })),
    warnings: [...first.warnings, ...warningsAbout(findings, first, digits)],
  };
}

/** The keys of a scene that describe its method, without the parameters that only its problem has. */
function methodKeysOf(given: Scene): Scene {
  const several = (["methods", "map", "sweep", "panels"] as const).find((key) => given[key]);
  if (several) throw new InputError("an order is measured of one method; give just method or steps", [several]);
  const keys: Scene = Object.fromEntries(METHOD_KEYS.map((key) => [key, given[key]]));
  const params = Object.entries(given.params ?? {}).filter(([name]) => mentions(keys, name) || !mentions(given, name));
  return { ...keys, params: Object.fromEntries(params) };
}

function sceneOf(method: Scene, { f }: TestProblem, digits: number): Scene {
  const start = typeof f === "string" ? START[0] : START.slice(0, f.length);
  const tol = `1e-${Math.ceil(TRUSTED_SHARE.usual * digits)}`;
  return { ...method, f, start, digits, stop: "step", tol, maxIter: MAX_ITER };
}

/** A method may be unsuited to systems. Whatever else is wrong with it has shown on the first problem. */
function iterationIfSuited(scene: Scene): Iteration | undefined {
  try {
    return namedIterationOf(scene).iteration;
  } catch (error) {
    if (error instanceof InputError && Array.isArray(scene.f)) return undefined;
    throw error;
  }
}

/** The ACOC of the last steps that rounding has not touched. A slow method counts as converged if its steps shrink. */
function orderShownBy(
  { outcome, log2Steps }: Result,
  iteration: Iteration,
  digits: number,
): Pick<Measurement, "outcome" | "order"> {
  const trustedDigits = (hasMemory(iteration) ? TRUSTED_SHARE.withMemory : TRUSTED_SHARE.usual) * digits;
  const firstNoisy = log2Steps.findIndex((log2Step) => log2Step * Math.log10(2) < -trustedDigits);
  const trusted = firstNoisy < 0 ? log2Steps.length : firstNoisy;
  const approaches = succeeded(outcome) || (outcome === "limit" && log2Steps[trusted - 1] < log2Steps[0]);
  return approaches ? { outcome: "converged", order: acocAt(log2Steps, trusted) } : { outcome, order: null };
}

function warningsAbout(findings: readonly Finding[], method: NamedIteration, digits: number): string[] {
  const { claimedOrder, iteration } = method;
  const simple = findings.filter(({ hasMultipleRoot }) => !hasMultipleRoot);
  const tooLow = simple.filter(({ order }) => claimedOrder && order !== null && order < claimedOrder - ORDER_SLACK);
  const failed = simple.filter(({ outcome }) => !succeeded(outcome));
  const tooShort = simple.filter(({ order, outcome }) => order === null && succeeded(outcome));
  const namesOf = (some: readonly Finding[]): string => some.map(({ name }) => name).join("; ");

  const warnings: string[] = [];
  if (tooLow.length > 0) {
    const blamesDifference = tooLow.every(({ isCoupled }) => isCoupled) && hasOneSidedDifference(iteration);
    const fix = blamesDifference ? "; try the divided difference symmetric" : "";
    warnings.push(`the order is below the claimed ${claimedOrder} on: ${namesOf(tooLow)}${fix}`);
  }
  if (failed.length > 0)
    warnings.push(`the method does not converge from beside a simple root on: ${namesOf(failed)}; check its steps`);
  if (tooShort.length > 0)
    warnings.push(`${digits} digits are reached in too few steps on: ${namesOf(tooShort)}; give more digits`);
  return warnings;
}
