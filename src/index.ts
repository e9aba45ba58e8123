import { followOrbit } from "./interactive/orbit.ts";
import { Viewer } from "./interactive/viewer.ts";
import type { Library } from "./library.ts";
import { renderPlane } from "./plane/render.ts";
import { browserBackends } from "./platform/browser/backends.ts";
import { solveScene } from "./runs/solve.ts";

export * from "./api.ts";
export const render: Library["render"] = (scene, options) => renderPlane(browserBackends(), scene, options);
export const solve: Library["solve"] = (scene, options) => solveScene(browserBackends().platform, scene, options);
export const devices: Library["devices"] = () => browserBackends().devices();
export const orbit: Library["orbit"] = (scene, start) => followOrbit(browserBackends(), scene, start);
export const createViewer: Library["createViewer"] = () => new Viewer(browserBackends());
