import { type Expr, nodesOf } from "../language/expression.ts";
import type { Place } from "../language/input-error.ts";

/** An unknown under an operator. A whole order is an ordinary derivative, 0 the unknown itself, and less an integral. */
export interface Term {
  readonly unknown: number;
  /** `right` is Caputo's derivative from the other end of the interval. */
  readonly family: "caputo" | "right" | "conformable" | "fabrizio";
  readonly order: number;
  /** In a partial differential equation, the derivatives in space, such as `xx`. In a condition, `n` is the normal one. */
  readonly space: string;
  readonly delay: number;
  /** In a condition: where. */
  readonly at?: number;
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

/** The slots of the independent variables. An ordinary equation has only the first, whatever its name. */
export const [TIME, SPACE] = [0, 1];

/** The slots of one problem. Equal terms share one. */
export class Slots {
  readonly list: Slot[] = [{ kind: "variable" }, { kind: "variable" }];
  private readonly known = new Map<string, number>();

  term(term: Term, place: Place): Expr {
    const key = [term.unknown, term.family, term.order, term.space, term.delay, term.at].join();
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

  /** Room for the value of each. */
  values(): Float64Array {
    return new Float64Array(this.list.length);
  }
}

export const isPlainValue = ({ order, space, delay }: Term): boolean => order === 0 && !space && !delay;
