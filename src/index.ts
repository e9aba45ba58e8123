import type { Library } from "./library.ts";
import { renderPlane } from "./plane/render.ts";
import { browserBackends } from "./platform/browser/backends.ts";
import { solveScene } from "./runs/solve.ts";

export * from "./api.ts";
export * from "./interactive.ts";
export const render: Library["render"] = (scene, options) => renderPlane(browserBackends(), scene, options);
export const solve: Library["solve"] = (scene, options) => solveScene(browserBackends().platform, scene, options);
export const devices: Library["devices"] = () => browserBackends().devices();
