// `dynplane/fde` in Node, whose threads are not a browser's.

import type { SolveEquation } from "./fde/equation.ts";
import { solveGiven } from "./fde/library.ts";
import { studio } from "./platform/node/studio.ts";

export * from "./fde.ts";

export const solveEquation: SolveEquation = (equation, options) => solveGiven(studio.backends, equation, options);
