// What `dynplane/interactive` exports on every platform. Its entry points add what needs a device.

export { type Inspection, inspect } from "./interactive/inspect.ts";
export type { Orbit } from "./interactive/orbit.ts";
export type { Patch, Shown, ShowOptions } from "./interactive/viewer.ts";
export type { Viewer } from "./library.ts";
export { Decimal } from "./numbers/decimal.ts";
