import type { SpecialName } from "../../../numbers/arithmetic.ts";
import { FLOAT64 } from "../../compile/evaluate.ts";
import type { Floats } from "./program.ts";

/** A kernel calls the host for these functions, by their index. */
export const HOST_FUNCTIONS: readonly SpecialName[] = ["gamma", "polygamma", "erf", "ml", "gammaP"];

export const MAX_HOST_ARGUMENTS = 6;

/** Computes a special function for each lane. `exchange` has a vector for each part, and the two results replace the first. */
export function answerHostCall(exchange: Floats, index: number, parts: number, lanes: number): void {
  for (let lane = 0; lane < lanes; lane++) {
    const args = Array.from({ length: parts }, (_, k) => exchange[lane + k * lanes]);
    const [re, im] = FLOAT64.call(HOST_FUNCTIONS[index], args);
    exchange[lane] = re;
    exchange[lane + lanes] = im;
  }
}
