import { extname } from "node:path";
import { InputError } from "../language/input-error.ts";
import { checkWritable } from "../node/files.ts";
import type { Flags } from "./key-options.ts";

export interface RenderFlags extends Flags {
  readonly output?: readonly string[];
  readonly data?: readonly string[];
  readonly sweep?: readonly string[];
  readonly json?: boolean;
}

export function destinationsOf<F extends string>(
  paths: readonly string[] | undefined,
  flag: string,
  formats: readonly F[],
): { path: string; format: F }[] {
  return (paths ?? []).map((path) => {
    const format = formats.find((name) => `.${name}` === extname(path).toLowerCase());
    if (!format) throw new InputError(`the name "${path}" must end in one of .${formats.join(", .")}`, [], flag);
    checkWritable(path, flag);
    return { path, format };
  });
}
