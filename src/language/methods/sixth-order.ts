import { type Method, method } from "./method.ts";

const MCCT =
  "Moscoso-Martínez, Chicharro, Cordero and Torregrosa, Mathematics 11(6), 1374 (2023), doi:10.3390/math11061374";
const ACTV = "Cordero, Maimó, Rodríguez-Cabral and Torregrosa, Algorithms 16(3), 163 (2023), doi:10.3390/a16030163";
const PSH6 = "Capdevila et al., Mathematics 7, 1221 (2019)";

const NEEDS_SYMMETRY =
  "On a nonlinearly coupled system the order needs the symmetric divided difference. The papers use yx, which gives about 4.";

const NEWTON_STEP = `
  A = f'(x)
  y = x - A \\ f(x)
  D = f[x, y]`;

const OSTROWSKI_STEPS = `${NEWTON_STEP}
  z = y - (2 D - A) \\ f(y)
  w = A \\ f(z)`;

const MCCT_STEPS = `${OSTROWSKI_STEPS}
  next = z - alpha w - (1 + alpha) (w - A \\ (D w)) - (1 - alpha) (D \\ f(z))`;

const TWO_WEIGHTED_STEPS = `
  z = y - H (A \\ f(y))
  next = z - H (A \\ f(z))`;

const JARRATT_STEP = `
  A = f'(x)
  s = A \\ f(x)
  B = f'(x - (2/3) s)`;

const XIAO_YIN_STEPS = `${JARRATT_STEP}
  T = B \\ A
  S = A \\ B
  z = x - (-(1/2) I + (9/8) T + (3/8) S) s`;

export const SIXTH_ORDER: readonly Method[] = [
  method({
    name: "mcct",
    title: "MCCT family",
    order: 6,
    params: { alpha: 0 },
    source: MCCT,
    note: `The same family as actv. ${NEEDS_SYMMETRY}`,
    steps: MCCT_STEPS,
  }),
  method({
    name: "mcct3",
    title: "MCCT family with three parameters",
    order: 6,
    params: { alpha: 0, beta: 1, gamma: 1 },
    source: MCCT,
    note: `The order is 4 in general, 5 if alpha + gamma = 1, and 6 if also beta + gamma = 2. ${NEEDS_SYMMETRY}`,
    steps: `${OSTROWSKI_STEPS}
      next = z - alpha w - beta (w - A \\ (D w)) - gamma (D \\ f(z))`,
  }),
  method({
    name: "actv",
    title: "ACTV family",
    order: 6,
    params: { alpha: 1 },
    source: ACTV,
    note: `The same family as mcct. ${NEEDS_SYMMETRY}`,
    steps: MCCT_STEPS,
  }),
  method({
    name: "psh6-1",
    title: "PSH6 with a polynomial weight",
    order: 6,
    params: { alpha: 0 },
    source: PSH6,
    note: NEEDS_SYMMETRY,
    steps: `${NEWTON_STEP}
      u = I - A \\ D
      H = I + 2 u + (alpha/2) u^2${TWO_WEIGHTED_STEPS}`,
  }),
  method({
    name: "psh6-2",
    title: "PSH6 with a rational weight",
    order: 6,
    params: { alpha: 0 },
    source: PSH6,
    note: NEEDS_SYMMETRY,
    steps: `${NEWTON_STEP}
      H = I + 2 (((1 + alpha) A - alpha D) \\ (A - D))${TWO_WEIGHTED_STEPS}`,
  }),
  method({
    name: "c6-1",
    title: "C6, first scheme",
    order: 6,
    source: "Cordero et al., Applied Mathematics Letters 25 (2012)",
    steps: `
      A = f'(x)
      y = x - A \\ f(x)
      B = f'(y)
      z = y - A \\ (2 f(y) - B (A \\ f(y)))
      next = z - B \\ f(z)`,
  }),
  method({
    name: "c6-2",
    title: "C6, second scheme",
    order: 6,
    source: "Cordero et al., Numerical Algorithms 55 (2010)",
    steps: `${JARRATT_STEP}
      z = x - (1/2) ((3 B - A) \\ ((3 B + A) s))
      next = z - 2 ((3 B - A) \\ f(z))`,
  }),
  method({
    name: "b6",
    title: "B6 family",
    order: 6,
    params: { b1: 1 },
    source: "Behl et al., Journal of Computational and Applied Mathematics 346 (2019)",
    steps: `${JARRATT_STEP}
      T = B \\ A
      z = x - ((5/8) I + (3/8) T^2) s
      b2 = -(1 + 3 b1) / 2
      b3 = (3 + 5 b1) / 2
      next = z - (b2 A + b3 B) \\ ((A + b1 B) (A \\ f(z)))`,
  }),
  method({
    name: "xh6",
    title: "XH6",
    order: 6,
    source: "Xiao and Yin, Calcolo 53 (2016)",
    steps: `${XIAO_YIN_STEPS}
      next = z - (3 (B \\ f(z)) - A \\ f(z)) / 2`,
  }),
  method({
    name: "hmt",
    title: "HMT",
    order: 6,
    source: "Hueso, Martínez and Teruel, Journal of Computational and Applied Mathematics 275, 412-420 (2015)",
    note: "The member of the family that gives the HMT rows in the tables of the MCCT paper.",
    steps: `${XIAO_YIN_STEPS}
      next = z - (-(9/4) I + (15/8) T + (11/8) S) (B \\ f(z))`,
  }),
];
