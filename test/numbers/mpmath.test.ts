import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { abs, complex, distance, div, exp, log, pow, sqrt } from "../../src/numbers/complex.ts";
import * as trigonometry from "../../src/numbers/complex-trigonometry.ts";
import { erf } from "../../src/numbers/special/erf.ts";
import { gamma, reciprocalGamma } from "../../src/numbers/special/gamma.ts";
import { gammaP } from "../../src/numbers/special/incomplete-gamma.ts";
import { mittagLeffler } from "../../src/numbers/special/mittag-leffler.ts";
import { polygamma } from "../../src/numbers/special/polygamma.ts";

const fixture = JSON.parse(readFileSync(new URL("../fixtures/special-functions.json", import.meta.url), "utf8"));

// The fixture has no quotient of real numbers.
fixture.div.push([-3, 8, -0.375].map((re) => [re, 0]));

const relative = (tolerance) => (expected) => tolerance * abs(expected);
const mixed = (tolerance) => (expected) => tolerance * Math.max(1, abs(expected));
const gammaTolerance = (expected, z) => (z.im === 0 ? 2e-15 : 1e-13) * abs(expected);

const elementary = Object.entries({ div, pow, exp, log, sqrt, ...trigonometry });

describe.each([
  ...elementary.map(([name, evaluate]) => [name, evaluate, relative(2e-15)]),
  ["gamma", gamma, gammaTolerance],
  ["reciprocalGamma", reciprocalGamma, gammaTolerance],
  ["polygamma", (order, z) => polygamma(order.re, z), relative(1e-13)],
  ["erf", erf, relative(1e-13)],
  ["gammaP", gammaP, relative(1e-12)],
  ["mittagLeffler", mittagLeffler, mixed(1e-12)],
])("%s", (name, evaluate, allowedError) => {
  const rows = fixture[name].map((row) => row.map(([re, im]) => complex(re, im)));
  const cases = rows.map((row) => ({ inputs: row.slice(0, -1), expected: row.at(-1) }));

  test("agrees with mpmath", () => {
    expect(cases.length).toBeGreaterThan(3);
    for (const { inputs, expected } of cases) {
      const error = distance(evaluate(...inputs), expected);
      expect(error, JSON.stringify(inputs)).toBeLessThanOrEqual(allowedError(expected, ...inputs));
    }
  });

  test("is exactly real where real arguments have a real value", () => {
    const realCases = cases.filter(({ inputs, expected }) => [...inputs, expected].every((z) => z.im === 0));
    expect(realCases).not.toEqual([]);
    for (const { inputs } of realCases) expect(Math.abs(evaluate(...inputs).im), JSON.stringify(inputs)).toBe(0);
  });
});
