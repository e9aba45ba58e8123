import type { StopRule } from "../../language/stop-rule.ts";
import type { Graph } from "./graph.ts";
import type { Value } from "./ir.ts";
import type { Pair, Pairs } from "./pairs.ts";
import type { Slots } from "./slots.ts";
import { MAX_SLOTS, type Radius, slotSetting } from "./stop-settings.ts";
import type { Ending } from "./task.ts";

/** A guess that an orbit has ended allows for its own rounding by this factor. */
const GUESS_MARGIN = 1 + 2 ** -16;

/** A root, as seen from some point. */
interface Neighbour {
  readonly squaredDistance: Value;
  readonly index: Value;
}

/** The tests that need only a point of the plane: against the listed roots, and against the radii of the stop rule. */
export class StopTests {
  private readonly g: Graph;
  private readonly c: Pairs;
  private readonly rule: StopRule;
  private readonly slots: Slots;

  constructor(pairs: Pairs, { rule, slots }: Ending) {
    this.g = pairs.graph;
    this.c = pairs;
    this.rule = rule;
    this.slots = slots;
  }

  isNearRoot(point: Pair, radius: Radius): Value {
    return this.g.lt(this.nearestRoot(point).squaredDistance, this.squared(radius));
  }

  /** Compares x alone, in less than half the operations. The result is undefined where that will not do. */
  mayBeAtRoot(point: Pair): Value | undefined {
    const { g, slots } = this;
    const { stop, goal } = this.rule;
    if (stop !== "root" || goal || slots.abscissas > MAX_SLOTS.abscissas) return undefined;
    const x = this.folded(point).re;
    const squaredGaps = Array.from({ length: Math.max(1, slots.abscissas) }, (_, k) => {
      const gap = g.op("rough", g.sub(x, g.setting(slotSetting("abscissa", k))));
      return g.op("rough", g.mul(gap, gap));
    });
    return g.op("le", this.least(squaredGaps), g.mul(this.squared("tol"), GUESS_MARGIN));
  }

  /** Roots that are mirror images of each other share one distance. The result is undefined where that saves nothing. */
  isNearFoldedRoot(point: Pair): Value | undefined {
    const { g, c, slots } = this;
    if (this.rule.goal || slots.folded === slots.roots || slots.folded > MAX_SLOTS.roots) return undefined;
    const folded = this.folded(point);
    const squaredGaps = Array.from({ length: slots.folded }, (_, k) => {
      const root = c.pair(g.setting(slotSetting("folded x", k)), g.setting(slotSetting("folded y", k)));
      return c.squaredNorm(c.sub(folded, root));
    });
    return g.lt(this.least(squaredGaps), this.squared("tol"));
  }

  private folded({ re, im }: Pair): Pair {
    const [foldsX, foldsY] = this.slots.folds;
    return this.c.pair(foldsX ? this.g.abs(re) : re, foldsY ? this.g.abs(im) : im);
  }

  private least(values: readonly Value[]): Value {
    return values.reduce((least, value) => this.g.op("min", least, value));
  }

  hasEscaped(point: Pair): Value {
    const { g, c } = this;
    if (this.rule.escapeRadius === undefined) return g.constant(0);
    // The point is divided first, since the radius may be too large to square.
    return g.lt(1, c.squaredNorm(c.scale(point, g.div(1, g.setting("escapeRadius")))));
  }

  nearestRoot(point: Pair): Neighbour {
    const { g, c, slots } = this;
    const distanceTo = (x: Value, y: Value): Value => c.squaredNorm(c.sub(point, c.pair(x, y)));
    const nearer = (best: Neighbour, other: Neighbour): Neighbour => ({
      squaredDistance: g.op("min", best.squaredDistance, other.squaredDistance),
      index: g.select(g.lt(other.squaredDistance, best.squaredDistance), other.index, best.index),
    });
    if (slots.roots > MAX_SLOTS.roots) {
      const inRow = { squaredDistance: distanceTo(g.column(1), g.column(2)), index: g.column(0) };
      const best = nearer({ squaredDistance: g.carried(0), index: g.carried(1) }, inRow);
      const [squaredDistance, index] = g.fold("roots", [Infinity, 0], [best.squaredDistance, best.index]);
      return { squaredDistance, index };
    }
    const inSlots = Array.from({ length: Math.max(1, slots.roots) }, (_, k) => ({
      squaredDistance: distanceTo(g.setting(slotSetting("root x", k)), g.setting(slotSetting("root y", k))),
      index: g.constant(k),
    }));
    return inSlots.reduce(nearer);
  }

  /** One test serves both coordinates, since their sum is finite only if they are. */
  isBroken(point: Pair): Value {
    return this.g.op("nonfinite", this.g.op("rough", this.g.add(point.re, point.im)));
  }

  /** NaN is tested apart, since a GPU may compare it either way. */
  isShorter(vector: Pair, radius: Radius): Value {
    const squared = this.c.squaredNorm(vector);
    return this.g.and(this.g.lt(squared, this.squared(radius)), this.g.op("finite", squared));
  }

  squared(radius: Radius): Value {
    return this.g.mul(this.g.setting(radius), this.g.setting(radius));
  }
}
