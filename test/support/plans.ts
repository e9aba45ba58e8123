import { readMethod } from "../../src/plane/orbits/method.ts";
import { planPlane } from "../../src/plane/render.ts";
import { checkPlaneScene } from "../../src/scene/checked.ts";

/** The plan of a scene's plane, with the parts of it that tests reach for. */
export async function planOf(scene) {
  const plan = await planPlane(checkPlaneScene(scene));
  const { labels, computation } = plan.dynamics;
  return { ...plan, labels, task: computation.task, engines: computation.engines };
}

/** What a kernel has to do for a scene's basins. */
export const taskOf = (scene) => readMethod(checkPlaneScene(scene), { tellsRootsApart: true }).task;
