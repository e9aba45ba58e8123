import { createToolkit } from "../../figure/formats/toolkit.ts";
import script from "../../figure/pixels/worker.ts?script";
import type { Studio } from "../../figure/studio.ts";
import { Backends } from "../../kernel/backends/backends.ts";
import type { Platform } from "../../kernel/platform.ts";
import { nodeAssets } from "./assets.ts";
import { nodePlatform } from "./platform.ts";

/** One set of threads computes the planes, paints them and compresses them. */
export function createStudio(platform: Platform): Studio {
  const backends = new Backends(platform, script);
  const helpers = { threads: backends.cpuThreads, locate: (name: string) => platform.locate?.(name) };
  return { backends, toolkit: createToolkit(nodeAssets, helpers) };
}

/** The devices and tools of this process. */
export const studio = createStudio(nodePlatform);
