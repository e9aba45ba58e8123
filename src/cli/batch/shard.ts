import { InputError } from "../../language/input-error.ts";

/** The `index`th of `count` parts, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** In turn rather than in blocks, since neighbours in a sweep take about equally long. */
export const shareOf = <T>(items: readonly T[], { index, count }: Shard): T[] =>
  items.filter((_, k) => k % count === index - 1);

export function resolveShard(
  option: string | undefined,
  environment: Readonly<Record<string, string | undefined>>,
): Shard {
  if (option !== undefined) {
    const [index, count] = /^(\d+)\/(\d+)$/.exec(option)?.slice(1).map(Number) ?? [];
    if (index >= 1 && index <= count) return { index, count };
    throw new InputError(`expected K/N with K from 1 to N, such as 2/3, but got "${option}"`, [], "--shard");
  }
  if (!environment.SLURM_ARRAY_TASK_ID) return { index: 1, count: 1 };
  const read = (name: string, fallback: number): number => Number(environment[`SLURM_ARRAY_TASK_${name}`] ?? fallback);
  const [id, step] = [read("ID", 0), read("STEP", 1)];
  const least = read("MIN", read("MAX", Number.NaN) - step * (read("COUNT", Number.NaN) - 1));
  const count = read("COUNT", (read("MAX", Number.NaN) - least) / step + 1);
  const index = (id - least) / step + 1;
  const isRange = least + step * (count - 1) === read("MAX", least + step * (count - 1));
  if (isRange && Number.isInteger(index) && index >= 1 && index <= count) return { index, count };
  const reason =
    "Slurm's variables do not describe an evenly spaced range; use one such as --array=1-8, or give --shard K/N";
  throw new InputError(reason, [], "SLURM_ARRAY_TASK_ID");
}
