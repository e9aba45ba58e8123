import { type Fold, type HostCall, isInKernel, operandsOf, RATE, type Value } from "./ir.ts";

export type Operation = Value & { kind: "op" };
type Result = Value & { kind: "result" };

export interface Loop {
  readonly kind: "loop";
  readonly fold: Fold;
  readonly body: Statement[];
  readonly results: readonly Result[];
}

export type Statement =
  | { readonly kind: "op"; readonly value: Operation }
  | { readonly kind: "host"; readonly call: HostCall; readonly results: readonly Result[] }
  | Loop;

/** Straight-line code from inputs to outputs. It holds only what the outputs need and the host cannot compute. */
export interface Section {
  readonly statements: readonly Statement[];
  readonly outputs: readonly Value[];
  /** What the statements and outputs read from the host, constants included. */
  readonly fixed: readonly Value[];
  /** The numbers of the inputs that they read. */
  readonly inputs: readonly number[];
}

export function schedule(outputs: readonly Value[]): Section {
  const needed = reachable(outputs, isInKernel);
  const fixed = needed.filter((value) => !isInKernel(value));
  const inputs = needed.flatMap((value) => (value.kind === "input" ? [value.index] : []));
  return { statements: statementsOf(needed.filter((value) => value.rate === RATE.pixel)), outputs, fixed, inputs };
}

/**
 * The values that the roots depend on, in order of creation, which puts operands first. The walk goes on only through
 * values that `expands` accepts.
 */
export function reachable(roots: readonly Value[], expands: (value: Value) => boolean): Value[] {
  const found = new Set(roots);
  // The loop also visits what it adds to the set.
  for (const value of found) {
    if (!expands(value)) continue;
    for (const operand of operandsOf(value)) found.add(operand);
  }
  return [...found].sort((a, b) => a.id - b.id);
}

/** A loop or a host call has several results, and becomes one statement at the place of the first. */
function statementsOf(values: readonly Value[]): Statement[] {
  const sources = new Set<Fold | HostCall>();
  return values.flatMap((value): Statement[] => {
    if (value.kind === "op") return [{ kind: "op", value }];
    if (value.kind !== "result" || sources.has(value.of)) return [];
    const source = value.of;
    sources.add(source);
    const results = values.filter((other): other is Result => other.kind === "result" && other.of === source);
    if (source.kind === "host") return [{ kind: "host", call: source, results }];
    const isPerRow = (term: Value): boolean => term.rate === RATE.row;
    const body = statementsOf(reachable(source.next, isPerRow).filter(isPerRow));
    return [{ kind: "loop", fold: source, body, results }];
  });
}

/** Loops and what is inside them, in one list. */
export function flatten(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement) => (statement.kind === "loop" ? [statement, ...statement.body] : [statement]));
}
