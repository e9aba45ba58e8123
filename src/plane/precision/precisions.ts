import { PRECISIONS_OF } from "../../kernel/backends/backends.ts";
import type { AnyPrecision, BackendName } from "../../kernel/backends/engine.ts";
import { FORMATS } from "../../kernel/compile/ir.ts";
import type { Resolution } from "../../kernel/tiles/grid.ts";
import { InputError } from "../../language/input-error.ts";
import type { Iteration } from "../../language/iteration.ts";
import { bitsFor, maxExponentFor } from "../../numbers/multiprecision/mpfr.ts";
import { float64FunctionOf } from "../../reference/precise.ts";
import type { SceneWithDefaults } from "../../scene/defaults.ts";
import { asksForDigits } from "../../scene/scene.ts";

/** A back end and a precision of it. */
export interface Choice {
  /** With `cpu`, work begins on WebAssembly and moves to native code whenever that pays. */
  readonly backend: BackendName | "cpu";
  readonly precision: AnyPrecision;
  /** The digits, if the precision is multiprecision. */
  readonly digits?: number;
}

export const REFERENCE: Choice = { backend: "reference", precision: "f64" };

export type CpuName = "cpu" | "native" | "wasm";

export const isCpu = (backend: string): backend is CpuName => ["cpu", "native", "wasm"].includes(backend);

/** The back end for a scene's kernels on the CPU, whatever else it runs on. */
export const cpuOf = ({ backend }: SceneWithDefaults): CpuName => (isCpu(backend) ? backend : "cpu");

export const cpuFloat64 = (scene: SceneWithDefaults): Choice => ({ backend: cpuOf(scene), precision: "f64" });

/** With so many bits beyond those that tell the samples apart, a precision can be the measure of the others. */
export const SPARE_BITS = { kernel: 20, multiprecision: 64 };

export const isDeep = ({ bitsAtScale }: Resolution): boolean => bitsAtScale + SPARE_BITS.kernel > FORMATS.f64.bits;

export const inDigits = (digits: number): Choice => ({ backend: "reference", precision: "multiprecision", digits });

/** The digits are rounded up to tens, so that a zoom does not change them at every step. */
export const ampleDigits = ({ bitsAtScale }: Resolution): number =>
  10 * Math.ceil(((bitsAtScale + SPARE_BITS.multiprecision) * Math.log10(2)) / 10);

/** The cheapest precision with bits to spare. */
export function ampleChoice(scene: SceneWithDefaults, resolution: Resolution): Choice {
  if (!isDeep(resolution)) return cpuFloat64(scene);
  const fitsDd = resolution.bitsAtScale + SPARE_BITS.kernel <= FORMATS.dd.bits;
  return fitsDd ? { backend: cpuOf(scene), precision: "dd" } : inDigits(ampleDigits(resolution));
}

export function formatOf({ precision, digits = 0 }: Choice): { bits: number; maxExponent: number } {
  return precision === "multiprecision"
    ? { bits: bitsFor(digits), maxExponent: maxExponentFor(bitsFor(digits)) }
    : FORMATS[precision];
}

/** Whether its range is that of float32, which ends at 3e38. */
export const hasShortRange = (choice: Choice): boolean => formatOf(choice).maxExponent === FORMATS.f32.maxExponent;

/** What the scene leaves no choice about, if it names a precision. */
export function namedChoice({ backend, precision, digits }: SceneWithDefaults): Choice | undefined {
  if (digits !== undefined) return inDigits(digits);
  if (precision === "auto") return undefined;
  return { backend: backend === "auto" ? "cpu" : backend, precision };
}

export function checkPrecision(scene: SceneWithDefaults, iteration: Iteration): void {
  const { backend, precision, digits } = scene;
  const named = namedChoice(scene);
  if (!named) return;
  if (digits !== undefined && precision !== "auto")
    throw new InputError("digits are a precision of their own; remove either precision or digits", ["digits"]);
  if (digits !== undefined && backend !== "auto" && backend !== "reference")
    throw new InputError(`the backend ${backend} has no multiprecision; use the backend "reference"`, ["digits"]);
  if (!PRECISIONS_OF[named.backend === "cpu" ? "wasm" : named.backend].includes(named.precision))
    throw new InputError(`the backend ${backend} has no ${precision}; use the backend "wasm", which has all`, [
      "precision",
    ]);
  const lacking = asksForDigits(scene) && float64FunctionOf(iteration);
  if (lacking) {
    const key = digits === undefined ? "precision" : "digits";
    throw new InputError(`${lacking} is computed here only in float64; remove ${key}`, [key]);
  }
}
