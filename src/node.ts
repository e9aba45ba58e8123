import { createLibrary } from "./library.ts";
import { nodePlatform } from "./node/platform.ts";

export * from "./api.ts";
export const { render, devices } = createLibrary(nodePlatform);
