// Every solver. A new one is a file in ode/ or pde/, an entry here, and its name in the scene's `SOLVERS`.

import { block } from "./ode/block.ts";
import { boundarySpline } from "./ode/boundary-spline.ts";
import { halfPowerSpline } from "./ode/half-power-spline.ts";
import { laplaceHyperbola } from "./ode/laplace-hyperbola.ts";
import { quadraticSpline } from "./ode/quadratic-spline.ts";
import { numerov } from "./pde/numerov.ts";
import { bSpline, homotopy, rbfHyperbola, rbfMuntz, rbfStehfest, rbfTalbot, rbfTheta } from "./pde/solvers.ts";

// Each list starts with the solver that is most accurate on a problem of its class.
export const ORDINARY_SOLVERS = [laplaceHyperbola, block, halfPowerSpline, quadraticSpline, boundarySpline];
export const PARTIAL_SOLVERS = [rbfTalbot, rbfHyperbola, numerov, rbfTheta, bSpline, rbfMuntz, rbfStehfest, homotopy];
export const ALL_SOLVERS = [...ORDINARY_SOLVERS, ...PARTIAL_SOLVERS];
