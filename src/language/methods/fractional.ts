import { type Method, method } from "./method.ts";

const ALI =
  "Ali, Khan, Awan, Ciurdariu and Brahim, Fractal and Fractional 8(10), 582 (2024), doi:10.3390/fractalfract8100582";
const CANDELARIO = "Candelario, Cordero, Torregrosa and Vassileva";
const DERIVATIVE_FREE = `${CANDELARIO}, Fractal and Fractional 7(8), 578 (2023), doi:10.3390/fractalfract7080578`;
const MULTIPOINT = "Candelario, Cordero and Torregrosa, Mathematics 8(3), 452 (2020), doi:10.3390/math8030452";

const LINEAR =
  "With a fixed terminal it converges linearly for alpha < 1, whatever its nominal order, and some roots repel.";
const SUBLINEAR = "With a fixed terminal it is slower than linear for alpha < 1, whatever its nominal order.";

const caputo = (name: string, title: string, steps: string, extra: Partial<Method> = {}): Method =>
  method({
    name,
    title,
    order: 1,
    params: { alpha: 0.9 },
    source: ALI,
    note: LINEAR,
    steps: `G = gamma(alpha + 1)${steps}`,
    ...extra,
  });

const WITH_BETA = { params: { alpha: 0.9, beta: 0.9 } };

const conformable = (name: string, title: string, order: number, source: string, slope: string): Method =>
  method({
    name,
    title,
    order,
    params: { alpha: 0.9, a: -10 },
    source,
    steps: `
      s = (x - a)^(1 - alpha)
      q = f(x) / (s ${slope})
      next = a + ((x - a)^alpha - alpha q)^(1/alpha)`,
  });

export const FRACTIONAL: readonly Method[] = [
  caputo(
    "fnm",
    "Fractional Newton",
    `
    next = x - G f(x) / Df(x)`,
    {
      source:
        "Akgül, Cordero and Torregrosa, Applied Mathematics Letters 98, 344-351 (2019), doi:10.1016/j.aml.2019.06.028",
    },
  ),
  caputo(
    "tsfnrm1",
    "Two-step fractional Newton, one derivative",
    `
    y = x - G f(x) / Df(x)
    next = y - G f(y) / Df(x)`,
  ),
  caputo(
    "tsfnrm2",
    "Two-step fractional Newton, two derivatives",
    `
    y = x - G f(x) / Df(x)
    next = y - G f(y) / Df(y)`,
  ),
  caputo(
    "pim3",
    "Fractional PIM, one step",
    `
    next = x - G beta f(x) / (beta Df(x) - f(x))`,
    WITH_BETA,
  ),
  caputo(
    "pim4",
    "Fractional PIM, two steps, one derivative",
    `
    y = x - G beta f(x) / (beta Df(x) - f(x))
    next = y - G beta f(y) / (beta Df(x) - f(y))`,
    WITH_BETA,
  ),
  caputo(
    "pim5",
    "Fractional PIM, two steps, two derivatives",
    `
    y = x - G beta f(x) / (beta Df(x) - f(x))
    next = y - G beta f(y) / (beta Df(y) - f(y))`,
    WITH_BETA,
  ),
  caputo(
    "power-newton",
    "Fractional Newton with the power 1/alpha",
    `
    next = x - (G f(x) / Df(x))^(1/alpha)`,
    { source: MULTIPOINT, note: SUBLINEAR },
  ),
  caputo(
    "power-traub",
    "Fractional Traub with the power 1/alpha",
    `
    y = x - (G f(x) / Df(x))^(1/alpha)
    next = y - (G f(y) / Df(x))^(1/alpha)`,
    { source: MULTIPOINT, note: SUBLINEAR },
  ),
  conformable(
    "conformable-newton",
    "Conformable Newton",
    2,
    `${CANDELARIO}, Applied Mathematics Letters 124, 107650 (2022), doi:10.1016/j.aml.2021.107650`,
    "f'(x)",
  ),
  conformable("seco", "Conformable Steffensen", 2, DERIVATIVE_FREE, "f[x, x + s f(x)]"),
  conformable("eeco", "Conformable secant", 1.618, DERIVATIVE_FREE, "f[x, x + s (prev - x)]"),
];
