import { Backends } from "../backends/backends.ts";
import type { Studio } from "../publish/drawing.ts";
import { nodePlatform } from "./platform.ts";
import { nodeToolkit } from "./toolkit.ts";

/** The devices and tools of this process. */
export const studio: Studio = { backends: new Backends(nodePlatform), toolkit: nodeToolkit };
