import type { Backends, Device } from "./backends/backends.ts";
import { renderPlane } from "./plane/render.ts";
import type { Plane } from "./plane/report.ts";
import type { RenderOptions } from "./plane/survey.ts";
import type { Scene } from "./scene/scene.ts";

export interface Library {
  /** Computes a plane. Rejects with an `InputError` for a bad scene, and a `DeviceError` if a named back end cannot run. */
  render(scene: Scene, options?: RenderOptions): Promise<Plane>;
  /** What can run here, and why not. */
  devices(): Promise<Device[]>;
}

export function createLibrary(backends: Backends): Library {
  return { render: (scene, options) => renderPlane(backends, scene, options), devices: () => backends.devices() };
}
