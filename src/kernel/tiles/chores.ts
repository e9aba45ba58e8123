// The passes over a plane's pixels that follow the kernel. Each works on a part, so that threads can share them out.

import type { Labels } from "../backends/engine.ts";
import { surveyBoundaries } from "./boundary-survey.ts";
import { listChosen, mergeBranch } from "./branches.ts";
import { unfoldRows } from "./fold.ts";

/** Replaces each label of a root by its entry in `numbers`, in place. */
export function relabel(label: Labels, numbers: ArrayLike<number>): void {
  for (let k = 0; k < label.length; k++) if (label[k] >= 0) label[k] = numbers[label[k]];
}

/** The pixels that have one of these outcomes. `first` is the number of the first pixel. */
function findOutcomes(label: Labels, outcomes: readonly number[], first: number): Int32Array {
  const found: number[] = [];
  const look = (from: number, to: number): void => {
    for (let k = from; k < to; k++) if (label[k] < 0 && outcomes.includes(label[k])) found.push(first + k);
  };
  // Most pixels reach a root, and the sign bits of a word tell that of four bytes at once.
  const words = label.BYTES_PER_ELEMENT === 1 && label.byteOffset % 4 === 0 ? label.length >> 2 : 0;
  const fours = words > 0 ? new Int32Array(label.buffer, label.byteOffset, words) : [];
  for (let k = 0; k < words; k++) if (fours[k] & 0x80808080) look(4 * k, 4 * k + 4);
  look(4 * words, label.length);
  return new Int32Array(found);
}

export const CHORES = { relabel, findOutcomes, unfoldRows, surveyBoundaries, mergeBranch, listChosen };

export type ChoreName = keyof typeof CHORES;

export interface ChoreRequest {
  readonly chore: ChoreName;
  readonly args: readonly unknown[];
}

/** A chore takes about so many pixels, which bounds the lists that are made of them. */
export const CHORE_PIXELS = 2 ** 19;

/** Calls `work` for each stretch of at most `step` out of `length`, and waits for them all. */
export function inParts<T>(length: number, step: number, work: (from: number, to: number) => Promise<T>): Promise<T[]> {
  const parts: Promise<T>[] = [];
  for (let from = 0; from < length; from += step) parts.push(work(from, Math.min(length, from + step)));
  return Promise.all(parts);
}
