// What the library exports on every platform. The entry points add what needs a device.

export type { Device } from "./backends/backends.ts";
export { DeviceError } from "./backends/engine.ts";
export { InputError } from "./language/input-error.ts";
export { type MethodInfo, methods } from "./methods/catalogue.ts";
export type { Attractor, Plane, Report } from "./plane/report.ts";
export type { RenderOptions } from "./plane/survey.ts";
export type { FigureKeys, Scene } from "./scene/scene.ts";
