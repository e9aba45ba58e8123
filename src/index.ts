import { Backends } from "./backends/backends.ts";
import { browserPlatform } from "./browser/platform.ts";
import { createLibrary } from "./library.ts";

export * from "./api.ts";
export const { render, devices } = createLibrary(new Backends(browserPlatform));
