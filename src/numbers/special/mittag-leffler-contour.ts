// E_{a,b}(z) is the integral of exp(s) s^-b / (1 - z s^-a) / (2 pi i) around the negative axis. This file applies the
// trapezoidal rule on the parabola s = vertex (1 + iu)^2 (Weideman and Trefethen, Math. Comp. 76, 2007) and adds the
// residues of the poles outside it (Garrappa, SIAM J. Numer. Anal. 53, 2015). Instead of moving the parabola away from
// the poles, it removes their known effect on the rule (Trefethen and Weideman, SIAM Review 56, 2014), so the nodes do
// not depend on z.

import { abs, add, arg, type Complex, complex, conj, div, exp, log, mul, ONE, scale, sub, ZERO } from "../complex.ts";
import { type Estimate, NO_ESTIMATE } from "./estimate.ts";
import { rememberRecent } from "./remember.ts";

/** There are about `a` poles, and beyond this many their residues cancel even far from any zero. */
const MAX_POLES = 50;
const MAX_NODES = 1000;
/** The rule ends at a node whose term is below this share of the largest. */
const NEGLIGIBLE = 1e-18;
/** The exponential of anything less is 0 in float64, with a margin. */
const LOG_OF_UNDERFLOW = -750;

interface ContourNode {
  /** The step times exp(s) s^-b s'(u) / (2 pi i). */
  readonly weight: Complex;
  /** The power s^-a. */
  readonly power: Complex;
}

interface Pole {
  readonly residue: Complex;
  readonly relativeError: number;
  /** Where the pole lies in the plane of u, in steps. It is outside the parabola if the imaginary part is negative. */
  readonly position: Complex;
}

/** The saddle point of exp(s) s^-b, through which the integral cancels least. */
const vertexFor = (b: number): number => Math.max(1, b);

/** 2 pi / step. The branch point costs exp(-frequency), and more as the singularity s^-b there gets stronger. */
const frequencyFor = (b: number): number => 42 + 4 * Math.max(0, b);

/** The nodes at u = (k + offset) step, with their mirror images. */
function contourNodes(a: number, b: number, offset: number): ContourNode[] {
  const vertex = vertexFor(b);
  const step = (2 * Math.PI) / frequencyFor(b);
  const nodes: ContourNode[] = [];
  let largest = 0;
  for (let k = 0; k < MAX_NODES; k++) {
    const root = complex(1, (k + offset) * step);
    const s = scale(mul(root, root), vertex);
    const logS = log(s);
    const weight = mul(exp(sub(s, scale(logS, b))), scale(root, (vertex * step) / Math.PI));
    const power = exp(scale(logS, -a));
    nodes.push({ weight, power });
    if (root.im > 0) nodes.push({ weight: conj(weight), power: conj(power) });
    // For large z the integrand gains a factor s^a; from a = 2 on, the residues dwarf it.
    const size = abs(weight) * abs(s) ** Math.min(a, 2);
    largest = Math.max(largest, size);
    if (size < NEGLIGIBLE * largest) break;
  }
  return nodes;
}

const wholeStepNodes = rememberRecent((a, b) => contourNodes(a, b, 0));
const halfStepNodes = rememberRecent((a, b) => contourNodes(a, b, 0.5));

/**
 * The solutions of s^a = z with -pi < arg s <= pi. The residue at each is exp(s) s^(1 - b) / a, and those at which it
 * underflows are left out.
 */
function findPoles(a: number, b: number, z: Complex): Pole[] {
  const radius = abs(z) ** (1 / a);
  const logRadius = Math.log(abs(z)) / a;
  const phase = arg(z) / Math.PI;
  const rootRadius = Math.sqrt(radius / vertexFor(b));
  const stepsPerUnit = frequencyFor(b) / (2 * Math.PI);
  const exponentError = Number.EPSILON * (radius + Math.abs(1 - b)) * (2 + 1 / a + Math.abs(logRadius) / 2);
  const relativeError = Math.expm1(exponentError);
  const poles: Pole[] = [];
  for (let turn = Math.floor((-a - phase) / 2) + 1; phase + 2 * turn <= a; turn++) {
    const angle = (Math.PI * (phase + 2 * turn)) / a;
    const exponent = complex(
      radius * Math.cos(angle) + (1 - b) * logRadius,
      radius * Math.sin(angle) + (1 - b) * angle,
    );
    if (exponent.re + 4 * Number.EPSILON * Math.min(radius, Number.MAX_VALUE) < LOG_OF_UNDERFLOW) continue;
    // The parabola's equation gives u = i (1 - sqrt(s / vertex)).
    const u = complex(rootRadius * Math.sin(angle / 2), 1 - rootRadius * Math.cos(angle / 2));
    poles.push({ residue: scale(exp(exponent), 1 / a), relativeError, position: scale(u, stepsPerUnit) });
  }
  return poles;
}

/** The part of a residue that the rule misses: all of it far outside the parabola, none far inside. */
function missedShare({ position }: Pole, offset: number): Complex {
  const wave = exp(complex(-2 * Math.PI * Math.abs(position.im), 2 * Math.PI * (position.re - offset)));
  return position.im < 0 ? div(ONE, sub(ONE, conj(wave))) : div(wave, sub(wave, ONE));
}

/** A pole on a node would make both the rule and its correction infinite, so the grid steps aside. */
function offsetAvoiding(poles: Pole[]): number {
  let nearest = complex(0.5, 1);
  for (const { position } of poles) if (Math.abs(position.im) < Math.abs(nearest.im)) nearest = position;
  return Math.abs(nearest.re - Math.round(nearest.re)) < 0.25 ? 0.5 : 0;
}

/** The sum of weight / (1 - z s^-a) over the nodes. */
function trapezoidalRule(nodes: ContourNode[], b: number, z: Complex): Estimate {
  let value = ZERO;
  let magnitude = 0;
  for (const { weight, power } of nodes) {
    const divisor = sub(ONE, mul(z, power));
    const term = div(weight, divisor);
    value = add(value, term);
    magnitude += abs(term) * (1 + Math.abs(b) + 1 / abs(divisor));
  }
  return { value, error: Number.EPSILON * magnitude };
}

/** E_{a,b}(z) by the rule and the residues. `amplitude` is the size of the largest residue in the sum. */
export function invertLaplaceTransform(a: number, b: number, z: Complex): Estimate & { readonly amplitude: number } {
  if (a > MAX_POLES) return { ...NO_ESTIMATE, amplitude: 0 };
  // Without a cut or a pole at 0 the residues are everything, which keeps exp(z) accurate where it is tiny.
  const residuesSuffice = Number.isInteger(a) && Number.isInteger(b) && b <= a;
  // Close to the branch point a residue is huge, but the branch point cancels its effect on the rule.
  const frequency = frequencyFor(b);
  const deepest = (frequency / (2 * Math.PI)) * (1 - (2 * b) / (frequency + vertexFor(b)));
  const poles = findPoles(a, b, z).filter((pole) => residuesSuffice || pole.position.im < deepest);

  const offset = offsetAvoiding(poles);
  const nodesFor = offset === 0 ? wholeStepNodes : halfStepNodes;
  let { value, error } = residuesSuffice ? { value: ZERO, error: 0 } : trapezoidalRule(nodesFor(a, b), b, z);
  let amplitude = 0;
  for (const pole of poles) {
    const term = residuesSuffice ? pole.residue : mul(pole.residue, missedShare(pole, offset));
    value = add(value, term);
    error += abs(term) * pole.relativeError;
    amplitude = Math.max(amplitude, abs(term));
  }
  return { value, error, amplitude };
}
