// A walk is a kernel for what changes little from one pixel to the next, such as the roots of a polynomial. Each lane goes
// along a stretch of a row, and its state, which has any length, is handed on from pixel to pixel. It runs in float64.
//
// Every section reads the pixel and the state. `start` turns the state that the last pixel left, which is NaN at the first,
// into this pixel's. `step` gives the next state, followed by whether the lane goes on. It is repeated while any lane of
// the vector does, so it has to leave the others as they are. `finish` gives a label, a count, and then the results.

import type { Kernel } from "../../compile/kernel.ts";

/** The pixel's x and y are the inputs 0 and 1, and the state follows. */
export const FIRST_STATE_INPUT = 2;

/** The label and the count come before the results. */
export const FIRST_RESULT = 2;

/** So many stretches go side by side, which is a whole number of the widest vectors. */
export const STRETCHES = 64;

/** A kernel works in an array of columns, each with an entry for every stretch: its inputs, and then the outputs of `finish`. */
export const inputCount = ({ stateSize }: Pick<Kernel, "stateSize">): number => FIRST_STATE_INPUT + stateSize;
