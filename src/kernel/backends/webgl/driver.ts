import { Recent } from "../../../recent.ts";
import { describeDevice, type Platform } from "../../platform.ts";
import { DeviceError } from "../engine.ts";
import type { Driver } from "../gpu/job.ts";
import { SHADER, uniformVectors } from "../gpu/spell.ts";
import { emitGlsl } from "./emit.ts";
import { type OrbitProgram, Surface } from "./surface.ts";

export const webGlDriver = (platform: Platform): Driver => ({
  backend: "webgl",
  // The end of a tile is noticed only by a timer, so the device needs others to go on with.
  concurrency: 3,
  target: SHADER,
  emit: emitGlsl,
  async open() {
    const gl = platform.createWebGl();
    const renderer = gl.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER;
    const { default: createRegl } = await import("regl");
    const surface = new Surface(createRegl({ gl }), gl);
    const programs = new Recent<OrbitProgram>(16, (program) => program.destroy());
    return {
      ...describeDevice(String(gl.getParameter(renderer))),
      isLost: () => gl.isContextLost(),
      async compile(code, kernel) {
        try {
          const program = programs.get(code, () => surface.compile(code, uniformVectors(kernel)));
          return program.run;
        } catch (cause) {
          throw new DeviceError(`the device refused the shader: ${cause}; try the backend "wasm"`, { cause });
        }
      },
    };
  },
});
