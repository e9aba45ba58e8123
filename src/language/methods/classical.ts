import { type Method, method } from "./method.ts";

const TRAUB = "Traub, Iterative Methods for the Solution of Equations (1964)";
const ORTEGA = "Ortega and Rheinboldt, Iterative Solution of Nonlinear Equations in Several Variables (1970)";

export const CLASSICAL: readonly Method[] = [
  method({
    name: "newton",
    title: "Newton",
    order: 2,
    source: ORTEGA,
    steps: "next = x - f'(x) \\ f(x)",
  }),
  method({
    name: "damped-newton",
    title: "Newton with a damped step",
    order: 1,
    params: { alpha: 0.5 },
    source: ORTEGA,
    note: "The error shrinks by 1 - alpha an iteration; alpha = 1 is Newton's method.",
    steps: "next = x - alpha (f'(x) \\ f(x))",
  }),
  method({
    name: "secant",
    title: "Secant",
    order: 1.618,
    source: ORTEGA,
    note: "The second starting point is the start plus 1.",
    steps: "next = x - f[prev, x] \\ f(x)",
  }),
  method({
    name: "steffensen",
    title: "Steffensen",
    order: 2,
    source: "Steffensen, Skandinavisk Aktuarietidskrift 16, 64-72 (1933)",
    steps: "next = x - f[x, x + f(x)] \\ f(x)",
  }),
  method({
    name: "schroeder",
    title: "Schröder",
    order: 2,
    source: "Schröder, Mathematische Annalen 2, 317-365 (1870)",
    note: "Newton's method on f/f', so the order holds at multiple roots too.",
    steps: `
      s = f(x) / f'(x)
      next = x - s / (1 - s f''(x) / f'(x))`,
  }),
  method({
    name: "halley",
    title: "Halley",
    order: 3,
    source: TRAUB,
    steps: "next = x - f(x) / (f'(x) - f''(x) f(x) / (2 f'(x)))",
  }),
  method({
    name: "chebyshev",
    title: "Chebyshev",
    order: 3,
    source: TRAUB,
    steps: `
      s = f(x) / f'(x)
      L = s f''(x) / f'(x)
      next = x - (1 + L/2) s`,
  }),
  method({
    name: "chebyshev-halley",
    title: "Chebyshev-Halley family",
    order: 3,
    params: { alpha: 1 },
    source: "Gutiérrez and Hernández, Bulletin of the Australian Mathematical Society 55, 113-130 (1997)",
    note: "alpha = 0 is Chebyshev's method, 1/2 is Halley's, 1 is the super-Halley method.",
    steps: `
      s = f(x) / f'(x)
      L = s f''(x) / f'(x)
      next = x - (1 + L / (2 (1 - alpha L))) s`,
  }),
  method({
    name: "traub",
    title: "Traub",
    order: 3,
    source: TRAUB,
    steps: `
      y = x - f'(x) \\ f(x)
      next = y - f'(x) \\ f(y)`,
  }),
  method({
    name: "ostrowski",
    title: "Ostrowski",
    order: 4,
    source: "Ostrowski, Solution of Equations and Systems of Equations (1960)",
    note: "On a nonlinearly coupled system the order needs the symmetric divided difference; yx and xy give 3.",
    steps: `
      y = x - f'(x) \\ f(x)
      next = y - (2 f[x, y] - f'(x)) \\ f(y)`,
  }),
  method({
    name: "jarratt",
    title: "Jarratt",
    order: 4,
    source: "Jarratt, Mathematics of Computation 20, 434-437 (1966)",
    steps: `
      s = f'(x) \\ f(x)
      B = f'(x - (2/3) s)
      next = x - (6 B - 2 f'(x)) \\ ((3 B + f'(x)) s)`,
  }),
  method({
    name: "king",
    title: "King's family",
    order: 4,
    params: { beta: 1 },
    source: "King, SIAM Journal on Numerical Analysis 10, 876-879 (1973)",
    note: "beta = 0 is Ostrowski's method.",
    steps: `
      y = x - f(x) / f'(x)
      next = y - (f(x) + beta f(y)) / (f(x) + (beta - 2) f(y)) * f(y) / f'(x)`,
  }),
];
