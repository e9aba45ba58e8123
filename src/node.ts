import { drawFigure } from "./figure/draw.ts";
import type { Draw, Library } from "./library.ts";
import { renderPlane } from "./plane/render.ts";
import { studio } from "./platform/node/studio.ts";
import { solveScene } from "./runs/solve.ts";

export * from "./api.ts";
export * from "./interactive-node.ts";
export const render: Library["render"] = (scene, options) => renderPlane(studio.backends, scene, options);
export const solve: Library["solve"] = (scene, options) => solveScene(studio.backends.platform, scene, options);
export const devices: Library["devices"] = () => studio.backends.devices();
export const draw: Draw = (source, options) => drawFigure(studio, source, options);
