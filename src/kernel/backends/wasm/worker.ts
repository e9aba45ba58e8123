import type { TileFates } from "../engine.ts";
import type { PlainTile } from "./rounds.ts";
import { Runner } from "./runner.ts";
import type { Program } from "./workspace.ts";

export interface Request {
  readonly program: Program;
  readonly tile: PlainTile;
}

const runner = new Runner();

/** The entry point of a thread: the reply, and the buffer that moves with it. */
export function answer({ program, tile }: Request): [TileFates, ArrayBufferLike[]] {
  const fates = runner.run(program, tile);
  return [fates, [fates.label.buffer]];
}
