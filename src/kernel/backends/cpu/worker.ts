// What a thread of the CPU's back ends does. The calling thread does the same where threads are not worth starting.

import { CHORES, type ChoreRequest } from "../../tiles/chores.ts";
import { candidatesIn, type TileFates } from "../engine.ts";
import { NativeKernel } from "../native/runner.ts";
import { isWalked, walkTile } from "../walk/runner.ts";
import { Runner } from "../wasm/runner.ts";
import type { MachineCode, PlainTile, Program } from "./program.ts";

export interface TileRequest {
  readonly code: MachineCode;
  readonly program: Program;
  readonly tile: PlainTile;
}

/** What was written in place is not sent back. There is no reply if this thread could not load the library. */
export type TileReply = Partial<TileFates> | undefined;

const runner = new Runner();

export async function runTile({ code, program, tile }: TileRequest): Promise<TileFates> {
  if (isWalked(tile)) return walkTile(code, program, tile);
  const fates =
    code.backend === "wasm" ? runner.run(code, program, tile) : await NativeKernel.run(code.library, program, tile);
  return fates.ends ? { ...fates, candidates: candidatesIn(fates) } : fates;
}

export function doChore({ chore, args }: ChoreRequest): unknown {
  return (CHORES[chore] as (...args: readonly unknown[]) => unknown)(...args);
}

/** The entry point of a thread: the reply, and the buffers that move with it. */
export async function answer(request: TileRequest | ChoreRequest): Promise<[unknown, ArrayBufferLike[]]> {
  if ("chore" in request) return [doChore(request), []];
  let fates: TileFates;
  try {
    fates = await runTile(request);
  } catch (error) {
    // Another process may have cleared the cache. That is no fault of this thread's.
    if (request.code.backend === "native") return [undefined, []];
    throw error;
  }
  const { label, iterations: _iterations, ...rest } = fates;
  if (!request.tile.into) return [fates, [label.buffer]];
  return [rest, rest.ends ? [rest.ends.buffer] : []];
}
