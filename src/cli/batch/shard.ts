import { InputError } from "../../language/input-error.ts";

/** The `index`th of `count` parts, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** Items are dealt in turn rather than in blocks, since neighbours in a sweep take about equally long. */
export const shareOf = <T>(items: readonly T[], { index, count }: Shard): T[] =>
  items.filter((_, k) => k % count === index - 1);

type Environment = Readonly<Record<string, string | undefined>>;

/** The option decides, or else Slurm's array task. With neither, one shard does everything. */
export function resolveShard(option: string | undefined, environment: Environment): Shard {
  if (option !== undefined) return shardOfOption(option);
  return environment.SLURM_ARRAY_TASK_ID ? shardOfSlurm(environment) : { index: 1, count: 1 };
}

function shardOfOption(option: string): Shard {
  if (/^\d+\/\d+$/.test(option)) {
    const [index, count] = option.split("/").map(Number);
    if (index >= 1 && index <= count) return { index, count };
  }
  throw new InputError(`expected K/N with K from 1 to N, such as 2/3, but got "${option}"`, [], "--shard");
}

/** The tasks are MIN, MIN + STEP, ..., MAX, and there are COUNT of them. Any two of MIN, MAX and COUNT give the third. */
function shardOfSlurm(environment: Environment): Shard {
  const read = (name: string): number | undefined => {
    const text = environment[`SLURM_ARRAY_TASK_${name}`];
    return text === undefined ? undefined : Number(text);
  };
  // Whatever is computed from a missing variable is NaN, which fails the test below.
  const missing = Number.NaN;
  const step = read("STEP") ?? 1;
  const givenLast = read("MAX");
  const givenCount = read("COUNT");
  const first = read("MIN") ?? (givenLast ?? missing) - step * ((givenCount ?? missing) - 1);
  const count = givenCount ?? ((givenLast ?? missing) - first) / step + 1;
  const last = first + step * (count - 1);
  const index = ((read("ID") ?? missing) - first) / step + 1;
  const isEvenlySpaced = last === (givenLast ?? last);
  if (isEvenlySpaced && Number.isInteger(index) && index >= 1 && index <= count) return { index, count };
  const reason =
    "Slurm's variables do not describe an evenly spaced range; use one such as --array=1-8, or give --shard K/N";
  throw new InputError(reason, [], "SLURM_ARRAY_TASK_ID");
}
