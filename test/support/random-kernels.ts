import fc from "fast-check";
import { expect, test } from "vitest";
import { formulas, runs } from "./random.ts";

// An iterate leaves a kernel as one word.
const TOLERANCES = { f32: 2e-3, df64: 2e-7, f64: 1e-10, dd: 1e-10 };

const STEPS = ["next = x - f(x)/f'(x)", "next = f''(x)", "next = f[x, x + 0.5]", "next = f(x)"];
const SYSTEM_STEPS = ["next = f'(x) f(x)", "next = f[x, 0.5x] x"];

/** `checks` is what `kernelChecks` gives, and `options` are those of a test. */
export function testRandomKernels(checks, names, count, options = {}) {
  const scenes = fc.oneof(
    fc.record({ f: formulas(["z", "i"]), steps: fc.constantFrom(...STEPS) }),
    fc.record({ f: fc.tuple(formulas(["x1", "x2"]), formulas(["x2", "x1"])), steps: fc.constantFrom(...SYSTEM_STEPS) }),
  );
  test.each(names)("a step on a random formula is the reference's on %s", options, async (name) => {
    const tolerance = TOLERANCES[name.split(" ")[1]];
    let heldSingly = 0;
    const property = fc.asyncProperty(scenes, async (scene) => {
      const steps = await checks.stepErrors(name, scene).catch((error) => {
        // In double words a long formula is beyond the limit.
        fc.pre(!error.message.includes("a kernel holds"));
        throw error;
      });
      fc.pre(steps.length >= 4);
      for (const { error } of steps.filter((step) => step.isWellConditioned)) {
        expect(error).toBeLessThan(tolerance);
        heldSingly++;
      }
      // A formula may cancel all its digits at some of the other starts, but not at most of them.
      const errors = steps.map(({ error }) => error).sort((a, b) => a - b);
      expect(errors[errors.length >> 1]).toBeLessThan(tolerance);
    });
    const settings = runs(count);
    await fc.assert(property, settings);
    expect(heldSingly).toBeGreaterThanOrEqual(3 * settings.numRuns);
  });
}
