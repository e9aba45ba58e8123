import { type Expr, nodesOf, number } from "../language/expression.ts";
import { InputError, wrongKey } from "../language/input-error.ts";
import { CATALOGUE } from "../language/methods/catalogue.ts";
import type { Method } from "../language/methods/method.ts";
import { didYouMean } from "../language/suggest.ts";
import { canonicalName } from "../language/tokenize.ts";
import type { Complex } from "../numbers/complex.ts";
import { Decimal } from "../numbers/decimal.ts";
import { kindOf } from "./kinds.ts";
import { constantOf } from "./quantities.ts";
import type { Scene } from "./scene.ts";

const CATALOGUE_NAMES = new Set(CATALOGUE.flatMap((method) => Object.keys(method.params)));

export function givenParameters(params: Scene["params"] = {}): Map<string, Expr> {
  const given = new Map<string, Expr>();
  for (const [key, value] of Object.entries(params)) {
    const name = canonicalName(key);
    if (!name) throw wrongKey(`"${key}" is not a name; use letters and digits, such as alpha or c1`, ["params", key]);
    if (given.has(name)) throw wrongKey(`"${name}" is given twice; remove one`, ["params", key]);
    given.set(name, constantOf(value, ["params", key]));
  }
  return given;
}

export function defaultParameters(method: Method | undefined): Map<string, Expr> {
  return new Map(Object.entries(method?.params ?? {}).map(([name, value]) => [name, number(value)]));
}

/** The parameter on an axis, if the kind has one. It need not be named if there is no other. */
export function variedParameter(scene: Scene, declared: readonly string[]): string | undefined {
  if (!kindOf(scene).varies) return undefined;
  if (scene.vary !== undefined) {
    const name = canonicalName(scene.vary);
    if (name) return name;
    throw new InputError(`"${scene.vary}" is not a name; give one parameter, such as alpha`, ["vary"]);
  }
  if (declared.length === 1) return declared[0];
  const fix = declared.length
    ? `set vary to one of ${declared.join(", ")}`
    : "choose a method that has one, such as king, or name one of your formulas' in vary";
  const code = declared.length ? undefined : "no-parameter";
  throw new InputError(`the kind ${scene.kind} has a parameter on an axis; ${fix}`, ["kind"], undefined, { code });
}

export function checkVariedUsed(varied: string, used: ReadonlySet<string>): void {
  if (used.has(varied)) return;
  const fix =
    didYouMean(varied, used) ||
    (used.size ? `; the parameters are ${[...used].join(", ")}` : "; choose a method with a parameter, such as king");
  const code = used.size ? undefined : "no-parameter";
  throw new InputError(`neither the method nor the formulas use "${varied}"${fix}`, ["vary"], undefined, { code });
}

/** A value for a table. It is a number where that keeps all that was typed. */
export function parameterValue(given: unknown, { re, im }: Complex): number | string {
  const typed = typeof given === "string" ? Decimal.parse(given)?.toJSON() : undefined;
  if (typed !== undefined) return typed;
  if (im === 0) return re;
  return im < 0 ? `${re}${im}i` : `${re}+${im}i`;
}

export function parametersIn(trees: readonly Expr[]): Set<string> {
  const nameOf = (node: Expr): string[] => {
    if (node.kind === "parameter") return [node.name];
    // The order of Df is always called alpha.
    return node.kind === "fractional" ? ["alpha"] : [];
  };
  return new Set(nodesOf(trees).flatMap(nameOf));
}

/**
 * A value that nothing reads is usually a misspelling, and the picture would then quietly show the default. But a script
 * that gives one `alpha` to several methods should not fail on those that have none.
 */
export function checkAllUsed(
  given: ReadonlySet<string>,
  used: ReadonlySet<string>,
  method: Method | undefined,
): string[] {
  const unused = [...given].filter((name) => !used.has(name));
  const missesMethod = unused.length === given.size && defaultParameters(method).size > 0;
  return unused.map((name) => {
    const reason = `nothing in ${method ? `the method ${method.name} or in ` : ""}the formulas uses "${name}"`;
    if (CATALOGUE_NAMES.has(name) && !missesMethod) return `${reason}, so its value has no effect`;
    const fix = didYouMean(name, used) || (used.size ? `; the parameters are ${[...used].join(", ")}` : "; remove it");
    throw wrongKey(reason + fix, ["params", name]);
  });
}
