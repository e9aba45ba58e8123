import { type Expr, nodesOf } from "../../language/expression.ts";
import type { Place } from "../../language/input-error.ts";

/** An unknown under an operator. A whole order is an ordinary derivative, 0 the unknown itself, and less an integral. */
export interface Term {
  readonly unknown: number;
  /** `right` is Caputo's derivative from the other end of the interval. */
  readonly family: "caputo" | "right" | "conformable" | "fabrizio";
  readonly order: number;
  /** In a partial differential equation, the derivatives in space, such as `xx`. In a condition, `n` is the normal one. */
  readonly space: string;
  readonly delay: number;
  /** In a condition: where, and in space along which axis. */
  readonly at?: number;
  readonly axis?: number;
}

export type PlainFunction = (...args: number[]) => number;

/** What the `unknown` nodes of an equation's trees stand for. */
export type Slot =
  | { readonly kind: "variable" }
  | { readonly kind: "term"; readonly term: Term; readonly place: Place }
  | { readonly kind: "call"; readonly apply: PlainFunction; readonly args: readonly Expr[] };

export interface PlacedTerm extends Term {
  readonly slot: number;
  readonly place: Place;
}

/** The slots of the time, of three coordinates and of the normal's. An ordinary equation has only the first, whatever its name. */
export const [TIME, SPACE, NORMAL] = [0, 1, 4];
export const AXES = ["x", "y", "z"] as const;

/** The slots of one problem. Equal terms share one. */
export class Slots {
  readonly list: Slot[] = Array(NORMAL + AXES.length).fill({ kind: "variable" });
  private readonly known = new Map<string, number>();

  term({ unknown, family, order, space, delay, at, axis }: Term, place: Place): Expr {
    const term = { unknown, family, order, space, delay, at, axis };
    const key = Object.values(term).join();
    const index = this.known.get(key) ?? this.list.push({ kind: "term", term, place }) - 1;
    this.known.set(key, index);
    return { kind: "unknown", index };
  }

  call(apply: PlainFunction, args: readonly Expr[]): Expr {
    return { kind: "unknown", index: this.list.push({ kind: "call", apply, args }) - 1 };
  }

  /** For a value that a solver works out beforehand. */
  spare(): number {
    return this.list.push({ kind: "variable" }) - 1;
  }

  termsIn(...trees: readonly Expr[]): PlacedTerm[] {
    const indices = new Set(nodesOf(trees).flatMap((node) => (node.kind === "unknown" ? [node.index] : [])));
    return [...indices].flatMap((slot) => {
      const entry = this.list[slot];
      return entry.kind === "term" ? [{ ...entry.term, slot, place: entry.place }] : [];
    });
  }

  /** The slots that a formula reads, also in the arguments of a program's functions. */
  readBy(tree: Expr): number[] {
    return nodesOf([tree]).flatMap((node) => {
      if (node.kind !== "unknown") return [];
      const slot = this.list[node.index];
      return slot.kind === "call" ? slot.args.flatMap((arg) => this.readBy(arg)) : [node.index];
    });
  }

  hasTime(tree: Expr): boolean {
    return this.readBy(tree).includes(TIME);
  }

  /** Whether it calls a program's function, which has no derivative. */
  hasCall(tree: Expr): boolean {
    return nodesOf([tree]).some((node) => node.kind === "unknown" && this.list[node.index].kind === "call");
  }

  /** Room for the value of each. */
  values(): Float64Array {
    return new Float64Array(this.list.length);
  }
}
