import { existsSync, realpathSync } from "node:fs";
import { extname } from "node:path";
import { InputError } from "../language/input-error.ts";
import { checkWritable, removeLeftovers } from "../platform/node/files.ts";
import type { Flags } from "./key-options.ts";

export interface RenderFlags extends Flags {
  readonly output?: readonly string[];
  readonly data?: readonly string[];
  readonly sweep?: readonly string[];
  readonly json?: boolean;
}

/** Finds each file's format from its name, clears what killed runs left of it, and checks that it can be written. */
export function destinationsOf<F extends string>(
  paths: readonly string[] | undefined,
  flag: string,
  formats: readonly F[],
): { path: string; format: F }[] {
  return (paths ?? []).map((path) => {
    const format = formats.find((name) => `.${name}` === extname(path).toLowerCase());
    if (!format) throw new InputError(`the name "${path}" must end in one of .${formats.join(", .")}`, [], flag);
    removeLeftovers([path]);
    checkWritable(path, flag);
    return { path, format };
  });
}

/** A figure may be drawn again in place, since it keeps its scene. A table or a CSV file would not. */
export function checkKeepsInputs(destinations: readonly { path: string }[], inputs: readonly unknown[]): void {
  const isInput = (path: string): boolean =>
    inputs.some(
      (input) => typeof input === "string" && existsSync(input) && realpathSync(input) === realpathSync(path),
    );
  const clash = destinations.find(({ path }) => /\.(?:json|txt|csv)$/i.test(path) && existsSync(path) && isInput(path));
  if (clash) throw new InputError("this file is an input, and would be lost; choose another name", [], clash.path);
}
