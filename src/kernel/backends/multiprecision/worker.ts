import { Decimal } from "../../../numbers/decimal.ts";
import { loadLibraryFrom } from "../../../numbers/multiprecision/mpfr.ts";
import type { Point } from "../../../numbers/point.ts";
import { Recent } from "../../../recent.ts";
import type { Task } from "../../compile/task.ts";
import type { Engine, TileFates } from "../engine.ts";
import { multiprecisionEngine } from "../reference.ts";
import { exactStarts } from "../starts.ts";

/** What a thread makes its engine from. */
export interface Assignment {
  /** It tells a thread whether it has the engine already, with the roots that it has polished. */
  readonly id: number;
  readonly task: Task;
  readonly digits: number;
  /** The address of the multiprecision package. */
  readonly library: string;
}

export interface Request {
  readonly assignment: Assignment;
  /** The starts are text with all their digits, since a `Decimal` cannot be sent. */
  readonly starts: readonly (readonly [x: string, y: string])[];
  readonly roots: readonly Point[];
}

const engines = new Recent<Promise<Engine>>(8);

/** The entry point of a thread. */
export async function answer({ assignment, starts, roots }: Request): Promise<[TileFates]> {
  const { id, task, digits, library } = assignment;
  loadLibraryFrom(library);
  const engine = await engines.get(String(id), () => multiprecisionEngine(task, digits));
  const x = starts.map((start) => Decimal.from(start[0]));
  const y = starts.map((start) => Decimal.from(start[1]));
  return [await engine.run({ starts: exactStarts(x, y, false), first: 0, count: starts.length, roots })];
}
