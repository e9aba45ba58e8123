import type { Studio } from "../../figure/studio.ts";
import { Backends } from "../../kernel/backends/backends.ts";
import { nodePlatform } from "./platform.ts";
import { nodeToolkit } from "./toolkit.ts";

/** The devices and tools of this process. */
export const studio: Studio = { backends: new Backends(nodePlatform), toolkit: nodeToolkit };
