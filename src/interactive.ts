// `dynplane/interactive` for browsers: what only an explorer needs. `dynplane` exports these very functions too.

import { followOrbit } from "./interactive/orbit.ts";
import { Viewer } from "./interactive/viewer.ts";
import type { Library } from "./library.ts";
import { browserBackends } from "./platform/browser/backends.ts";

export * from "./interactive-api.ts";
export const orbit: Library["orbit"] = (scene, start) => followOrbit(browserBackends(), scene, start);
export const createViewer: Library["createViewer"] = () => new Viewer(browserBackends());
