import { InputError } from "../../language/input-error.ts";
import { LIMITS } from "../../limits.ts";
import { planPlane } from "../../plane/render.ts";
import { expectPlane } from "../../scene/checked.ts";
import { asksForEachBranch, kindOf } from "../../scene/kinds.ts";
import type { Composition, Layered } from "../../scene/layers.ts";
import { figureKeys } from "../../scene/scene.ts";

/** Gives each critical or fixed point a panel, where a scene asks for that. */
export async function withBranches(composition: Composition, signal?: AbortSignal): Promise<Composition> {
  const { page, hasPanels } = composition;
  const firstToAsk = composition.planes.find(({ scene }) => asksForEachBranch(scene));
  if (!firstToAsk) return composition;
  const planes: Layered[] = [];
  for (const plane of composition.planes) planes.push(...(await branchesOf(plane, hasPanels, signal)));
  if (planes.length > LIMITS.panels) {
    const finding = `this gives ${planes.length} panels, and a figure has at most ${LIMITS.panels}`;
    throw firstToAsk.blame(new InputError(`${finding}; sweep branch in a batch`, ["branch"]));
  }
  const untitled = isPerBranch(figureKeys(page.scene).title) ? { figure: { title: "" } } : {};
  return { ...composition, page: page.with({ panels: planes.map(() => ({})), ...untitled }), planes, hasPanels: true };
}

async function branchesOf(plane: Layered, isPanel: boolean, signal: AbortSignal | undefined): Promise<Layered[]> {
  if (!asksForEachBranch(plane.scene)) return [plane];
  const plan = await plane.use(() => planPlane(expectPlane(plane.checked), { signal }));
  const count = plan.dynamics.countBranches?.(plan);
  if (!count) return [plane];
  // The title of a scene without panels stands over them all, unless it tells them apart.
  const { title: given } = figureKeys(plane.scene);
  const own = isPanel || isPerBranch(given) ? given : undefined;
  const name = kindOf(plane.scene).shows === "multipliers" ? "Fixed point" : "Critical point";
  const title = own ?? `${name} {branch}`;
  return Array.from({ length: count }, (_, k) => plane.with({ branch: k + 1, figure: { title } }));
}

const isPerBranch = (title: string | number | undefined): boolean => String(title).includes("{branch}");
