// `dynplane/interactive` in Node, whose threads and devices are not a browser's.

import { followOrbit } from "./interactive/orbit.ts";
import { Viewer } from "./interactive/viewer.ts";
import type { Library } from "./library.ts";
import { studio } from "./platform/node/studio.ts";

export * from "./interactive-api.ts";
export const orbit: Library["orbit"] = (scene, start) => followOrbit(studio.backends, scene, start);
export const createViewer: Library["createViewer"] = () => new Viewer(studio.backends);
