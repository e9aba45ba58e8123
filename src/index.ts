import { browserPlatform } from "./browser/platform.ts";
import { createLibrary } from "./library.ts";

export * from "./api.ts";
export const { render, devices } = createLibrary(browserPlatform);
