import { Backends } from "../../src/kernel/backends/backends.ts";
import { browserPlatform } from "../../src/platform/browser/platform.ts";
import { kernelChecks } from "./kernel-checks.ts";

export const backends = new Backends(browserPlatform);
export const checks = kernelChecks(backends);
export { packedTileFaults } from "./packed-tiles.ts";
