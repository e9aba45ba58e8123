import { Backends } from "../../kernel/backends/backends.ts";
import { browserPlatform } from "./platform.ts";

let backends: Backends | undefined;

/** They are made when first needed, so that a bundler can drop them from a page that only reads scenes. */
export function browserBackends(): Backends {
  backends ??= new Backends(browserPlatform);
  return backends;
}
