// What the library exports on every platform. The entry points add what needs a device.

export type { Analysis } from "./analysis/analysis.ts";
export { type AnalyzeOptions, analyze } from "./analysis/analyze-scene.ts";
export type { DrawOptions } from "./figure/draw.ts";
export { formatTable, type TableFormat } from "./figure/runs/table.ts";
export { panelsOf, readScene, writeScene } from "./figure/scene-files.ts";
export type { Device } from "./kernel/backends/backends.ts";
export { DeviceError } from "./kernel/backends/engine.ts";
export { InputError, type InputErrorCode, type InputErrorDetails } from "./language/input-error.ts";
export { type MethodInfo, methods } from "./language/methods/catalogue.ts";
export type { Draw } from "./library.ts";
export { LIMITS } from "./limits.ts";
export type { Attractor, BoundaryMeasures, Curve, Plane, PlaneFacts, Report } from "./plane/report.ts";
export type { RenderOptions } from "./progress.ts";
export { measureOrder, type Orders } from "./runs/order.ts";
export type { Run } from "./runs/run-report.ts";
export type { Solution } from "./runs/solve.ts";
export type { FigureKeys, Scene } from "./scene/scene.ts";
