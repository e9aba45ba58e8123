import { InputError } from "../language/input-error.ts";
import { commaList } from "./figure-options.ts";
import { quantity } from "./key-options.ts";

export const SWEEP_HELP = "a list a,b,c or a range from:step:to; repeat for every combination";

export function sweepOf(texts: readonly string[]): Record<string, unknown> {
  const entries = texts.map((text) => {
    const [, name, values] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
    if (!name)
      throw new InputError(`expected NAME=VALUES, such as alpha=0.5,0.9 or alpha=0.1:0.1:0.9, but got "${text}"`, [
        "sweep",
      ]);
    const key = name.trim().replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
    return [
      key,
      /:|\.\./.test(values)
        ? values
        : values.includes(";") && key !== "steps"
          ? values.split(";").map(commaList)
          : commaList(values).map(quantity),
    ];
  });
  const twice = entries.find(([key], k) => entries.findIndex(([other]) => other === key) < k);
  if (twice) throw new InputError("this is swept twice; give all its values in one list", ["sweep", String(twice[0])]);
  return Object.fromEntries(entries);
}
