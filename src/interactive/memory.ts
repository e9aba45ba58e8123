import type { Offset } from "../kernel/tiles/area.ts";
import type { Decimal } from "../numbers/decimal.ts";
import { type PixelPlan, resized } from "../plane/plan.ts";
import type { ChosenEngine } from "../plane/precision/choose-engine.ts";
import { sceneJson } from "../scene/scene.ts";
import { type Range, sizeOf, spanOf } from "../scene/view.ts";
import type { HeadStart } from "./head-start-for-pans.ts";
import type { Sheet, Source } from "./sheet.ts";

/** Two grids are taken for one if their samples are no farther apart than this share of a pixel. */
const ALIGNMENT = 0.01;
/** A trial and its check hold for a view as long as this share of it lies in the view that they sampled. */
const SAMPLED_SHARE = 0.75;

/** What a trial has found. */
export interface Verdict {
  readonly plan: PixelPlan;
  readonly chosen: ChosenEngine;
  /** What the check of the finished picture gave. */
  readonly agreement?: number;
  /** The chosen engine for the views nearby, if it has a head start. */
  headStart?: HeadStart;
}

/** What is kept of the last picture for the next: its pixels, and its trial. */
export class Memory {
  sheet: Sheet | undefined;
  verdict: Verdict | undefined;

  /** If a plan is the kept one moved by whole pixels, this gives it the very same samples and labels. */
  aligned(plan: PixelPlan): PixelPlan {
    const earlier = this.sheet?.plan;
    const offset = earlier && panBetween(earlier, plan);
    if (!earlier || !offset) return plan;
    if (offset.every((pixels) => pixels === 0)) return earlier;
    const [x, y] = [earlier.view.x, earlier.view.y].map((range, axis): Range<Decimal> => {
      const span = spanOf(range);
      const distance = span.times(offset[axis]).dividedBy(stepsOf(plan)[axis], span.order - 25);
      return [range[0].plus(distance), range[1].plus(distance)];
    });
    return resized({ ...plan, dynamics: earlier.dynamics, view: { x, y } }, sizeOf(plan.scene));
  }

  /** The trial of the kept picture, if a plan has been aligned with that. */
  verdictNear(plan: PixelPlan): Verdict | undefined {
    return this.verdict?.plan.dynamics === plan.dynamics ? this.verdict : undefined;
  }

  /** Whether the kept picture has pixels of a plan, as a source would compute them. */
  holds(plan: PixelPlan, source: Source): boolean {
    return this.sheet?.plan.dynamics === plan.dynamics && this.sheet.source.name === source.name;
  }

  /** A sheet that has all that is kept of a plan, and is itself kept from now on. */
  sheetFor(plan: PixelPlan, source: Source): Sheet {
    const earlier = this.sheet;
    if (earlier?.plan === plan && earlier.source === source) return earlier;
    const sheet = source.createSheet(plan);
    const offset = earlier && this.holds(plan, source) && panBetween(earlier.plan, plan);
    if (earlier && offset) sheet.takeOver(earlier, offset);
    earlier?.destroy();
    this.sheet = sheet;
    return sheet;
  }

  forget(): void {
    this.sheet?.destroy();
    this.sheet = undefined;
    this.verdict = undefined;
  }
}

/** Whether a finished check speaks for a plan too. */
export function vouchesFor({ plan: sampled, agreement }: Verdict, plan: PixelPlan): boolean {
  const offset = panBetween(sampled, plan);
  if (!offset || agreement === undefined) return false;
  const [across, up] = sizeOf(plan.scene).map((side, axis) => 1 - Math.abs(offset[axis]) / side);
  return across * up >= SAMPLED_SHARE;
}

/** How many times the distance between two samples goes into the view, each way. */
const stepsOf = ({ scene }: PixelPlan): number[] =>
  sizeOf(scene).map((side) => (scene.grid === "centers" ? side : Math.max(1, side - 1)));

/** All but the view that decides a pixel's label. Some kinds list other attractors for another view. */
function contentOf({ pinned, dynamics: { labels, rule } }: PixelPlan): string {
  const groups = labels.stablePoints.map((_, label) => labels.groupOf(label));
  return sceneJson({ ...pinned, x: undefined, y: undefined, figure: undefined }) + JSON.stringify([groups, rule]);
}

/** The whole pixels by which the view has moved, if nothing else has changed and some of it is still in sight. */
function panBetween(from: PixelPlan, to: PixelPlan): Offset | undefined {
  if (from.dynamics.labels.isExhausted || contentOf(from) !== contentOf(to)) return undefined;
  const [right, up] = (["x", "y"] as const).map((name, axis) => {
    const steps = stepsOf(to)[axis];
    const before = from.view[name];
    const moves = to.view[name].map((end, k) => steps * end.minus(before[k]).over(spanOf(before)));
    const pixels = Math.round(moves[0]);
    const isAligned = moves.every((move) => Math.abs(move - pixels) <= ALIGNMENT);
    return isAligned && Math.abs(pixels) < steps ? pixels : undefined;
  });
  return right === undefined || up === undefined ? undefined : [right, up];
}
