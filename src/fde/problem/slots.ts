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
  /** The point at which a condition takes the term. In space it is a coordinate along `axis`, which names a side. */
  readonly at?: number;
  readonly axis?: number;
}

export type PlainFunction = (...args: number[]) => number;

/** What the `unknown` nodes of an equation's trees stand for. */
export type Slot =
  | { readonly kind: "variable" }
  | { readonly kind: "term"; readonly term: Term; readonly place: Place }
  | { readonly kind: "call"; readonly apply: PlainFunction; readonly args: readonly Expr[] };

/** A term with its slot, and the place where it was first typed. */
export interface PlacedTerm extends Term {
  readonly slot: number;
  readonly place: Place;
}

/** The slot of the time. The one variable of an ordinary equation has this slot, whatever its name. */
export const TIME = 0;
/** The first of three slots for the coordinates. */
export const SPACE = 1;
/** The first of three slots for the outward normal. */
export const NORMAL = 4;
export const AXES = ["x", "y", "z"] as const;

/** A formula reads its variables and terms from an array, each at its slot. Equal terms share a slot. */
export class Slots {
  readonly list: Slot[] = Array(NORMAL + AXES.length).fill({ kind: "variable" });
  private readonly slotOfTerm = new Map<string, number>();

  term({ unknown, family, order, space, delay, at, axis }: Term, place: Place): Expr {
    const term = { unknown, family, order, space, delay, at, axis };
    const key = Object.values(term).join();
    const index = this.slotOfTerm.get(key) ?? this.add({ kind: "term", term, place });
    this.slotOfTerm.set(key, index);
    return { kind: "unknown", index };
  }

  call(apply: PlainFunction, args: readonly Expr[]): Expr {
    return { kind: "unknown", index: this.add({ kind: "call", apply, args }) };
  }

  /** A new slot for a value that a solver works out beforehand. */
  spare(): number {
    return this.add({ kind: "variable" });
  }

  /** Each term once, in the order in which the trees have them. */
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

  /** Whether a formula calls a program's function, which has no derivative. */
  hasCall(tree: Expr): boolean {
    return nodesOf([tree]).some((node) => node.kind === "unknown" && this.list[node.index].kind === "call");
  }

  /** An array with room for the value of each slot. */
  values(): Float64Array {
    return new Float64Array(this.list.length);
  }

  private add(slot: Slot): number {
    this.list.push(slot);
    return this.list.length - 1;
  }
}
