import { InputError } from "../../language/input-error.ts";
import { LIMITS } from "../../limits.ts";
import { branchesIn } from "../../plane/family-checks.ts";
import { setUp } from "../../plane/prepare.ts";
import { kindOf } from "../../scene/kinds.ts";
import type { Composition, Layered } from "../../scene/layers.ts";
import { figureKeys } from "../../scene/scene.ts";

const asksForEach = ({ scene }: Layered): boolean => scene.branch === "each" && kindOf(scene).keys.includes("branch");

/** With a panel for each critical or fixed point, where a scene asks for that. */
export async function withBranches(composition: Composition, signal?: AbortSignal): Promise<Composition> {
  const { page, hasPanels } = composition;
  const culprit = composition.planes.find(asksForEach);
  if (!culprit) return composition;
  const planes: Layered[] = [];
  for (const plane of composition.planes) {
    const count = asksForEach(plane) ? branchesIn(await plane.use((scene) => setUp(scene, signal))) : 0;
    const name = kindOf(plane.scene).shows === "multipliers" ? "Fixed point" : "Critical point";
    // The title of a scene without panels stands over them all, unless it tells them apart.
    const own = figureKeys(plane.scene).title;
    const title = (hasPanels || isPerBranch(own) ? own : undefined) ?? `${name} {branch}`;
    planes.push(
      ...(count ? Array.from({ length: count }, (_, k) => plane.with({ branch: k + 1, figure: { title } })) : [plane]),
    );
  }
  if (planes.length > LIMITS.panels)
    throw culprit.blame(
      new InputError(
        `this gives ${planes.length} panels, and a figure has at most ${LIMITS.panels}; sweep branch in a batch`,
        ["branch"],
      ),
    );
  const untitled = isPerBranch(figureKeys(page.scene).title) && { figure: { title: "" } };
  return { ...composition, page: page.with({ panels: planes.map(() => ({})), ...untitled }), planes, hasPanels: true };
}

const isPerBranch = (title: string | number | undefined): boolean => String(title).includes("{branch}");
