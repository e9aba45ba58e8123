import { browserBackends } from "./browser/backends.ts";
import { renderPlane } from "./diagram/render.ts";
import type { Library } from "./library.ts";
import { followOrbit } from "./live/orbit.ts";
import { Viewer } from "./live/viewer.ts";
import { solveScene } from "./solve/solve.ts";

export * from "./api.ts";
export const render: Library["render"] = (scene, options) => renderPlane(browserBackends(), scene, options);
export const solve: Library["solve"] = (scene, options) => solveScene(browserBackends().platform, scene, options);
export const devices: Library["devices"] = () => browserBackends().devices();
export const orbit: Library["orbit"] = (scene, start) => followOrbit(browserBackends(), scene, start);
export const createViewer: Library["createViewer"] = () => new Viewer(browserBackends());
