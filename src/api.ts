// What the library exports on every platform. The entry points add what needs a device.

export type { Analysis } from "./analysis/analysis.ts";
export type { Device } from "./backends/backends.ts";
export { DeviceError } from "./backends/engine.ts";
export { InputError } from "./language/input-error.ts";
export type { Draw, Viewer } from "./library.ts";
export { LIMITS } from "./limits.ts";
export { type Inspection, inspect } from "./live/inspect.ts";
export type { Orbit } from "./live/orbit.ts";
export type { Patch, Shown, ShowOptions } from "./live/viewer.ts";
export { type MethodInfo, methods } from "./methods/catalogue.ts";
export { Decimal } from "./numbers/decimal.ts";
export type { Attractor, Plane, Report } from "./plane/report.ts";
export type { RenderOptions } from "./plane/survey.ts";
export type { DrawOptions } from "./publish/draw.ts";
export { panelsOf, readScene, writeScene } from "./publish/scene-files.ts";
export type { FigureKeys, Scene } from "./scene/scene.ts";
export { measureOrder, type Orders } from "./solve/order.ts";
export type { Run } from "./solve/run-report.ts";
export type { Solution } from "./solve/solve.ts";
export { formatTable, type TableFormat } from "./solve/table.ts";
export { type AnalyzeOptions, analyze } from "./subject/analyze.ts";
