// regl has no textures of integers, so these passes use a context of their own without it.

import elementary from "../../../../shaders/elementary.glsl?raw";
import common from "../../../../shaders/sheet.glsl?raw";
import chores from "../../../../shaders/sheet-chores.glsl?raw";
import orbit from "../../../../shaders/sheet-orbit.glsl?raw";
import type { Size } from "../../../scene/view.ts";
import { rowLength } from "../../compile/ir.ts";
import type { Kernel } from "../../compile/kernel.ts";
import type { Platform } from "../../platform.ts";
import { type Area, wholeArea } from "../../tiles/area.ts";
import { DeviceError } from "../engine.ts";
import { spellFunctions, uniformVectors } from "../gpu/spell.ts";
import { type Chore, compileChores, type Inputs, type Output, type Passes } from "../resident/passes.ts";
import { GLSL } from "./emit.ts";

const VERSION = "#version 300 es";
/** One triangle covers the whole viewport. */
const VERTEX_SHADER = `${VERSION}
void main() { gl_Position = vec4((gl_VertexID & 1) * 4 - 1, (gl_VertexID & 2) * 2 - 1, 0.0, 1.0); }`;

const TYPES: Record<Output, string> = { color: "vec4", word: "uint", answer: "uvec4" };
/** The textures that a pass reads, in the order of their units. */
const SAMPLERS = ["table", "sheet"] as const;

export async function openWebGlPasses(platform: Platform): Promise<Passes> {
  const passes = new WebGlPasses(platform.createWebGl());
  await passes.prepareChores();
  return passes;
}

class WebGlPasses implements Passes<WebGLTexture, WebGLProgram> {
  readonly largestSide: number;
  readonly chores = {} as Record<Chore, WebGLProgram>;
  private readonly gl: WebGL2RenderingContext;
  private readonly framebuffer: WebGLFramebuffer;
  /** This is bound in place of a texture that a pass does not read. */
  private readonly blank: WebGLTexture;

  constructor(gl: WebGL2RenderingContext) {
    this.gl = gl;
    this.largestSide = Math.min(gl.getParameter(gl.MAX_TEXTURE_SIZE), ...gl.getParameter(gl.MAX_VIEWPORT_DIMS));
    this.framebuffer = gl.createFramebuffer();
    this.blank = this.createTexture([1, 1]);
    gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, gl.createBuffer());
    gl.disable(gl.DITHER);
  }

  async prepareChores(): Promise<void> {
    const compile = (chore: Chore, output: Output): WebGLProgram =>
      this.link({ UNIFORM_VECTORS: 1, CHORE: chore, RESULT: TYPES[output] }, [chores]);
    Object.assign(this.chores, await compileChores(compile));
  }

  isLost(): boolean {
    return this.gl.isContextLost();
  }

  async compile(kernel: Kernel): Promise<WebGLProgram> {
    const constants = { UNIFORM_VECTORS: uniformVectors(kernel), ROW_LENGTH: rowLength(kernel.precision) };
    return this.link(constants, [orbit, elementary, spellFunctions(kernel, GLSL)]);
  }

  createTexture(size: Size, words?: Uint32Array<ArrayBuffer>): WebGLTexture {
    const { gl } = this;
    const texture = this.allocate(gl.R32UI, size);
    if (words) gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, ...size, gl.RED_INTEGER, gl.UNSIGNED_INT, words);
    return texture;
  }

  destroy(texture: WebGLTexture): void {
    this.gl.deleteTexture(texture);
  }

  /** Without a target it draws on the canvas. */
  draw(program: WebGLProgram, inputs: Inputs<WebGLTexture>, target: WebGLTexture | undefined, area: Area): void {
    const { gl } = this;
    this.aimAt(target);
    gl.useProgram(program);
    gl.bufferData(gl.UNIFORM_BUFFER, inputs.header, gl.STREAM_DRAW);
    for (const [unit, name] of SAMPLERS.entries()) {
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, inputs[name] ?? this.blank);
      gl.uniform1i(gl.getUniformLocation(program, name), unit);
    }
    gl.viewport(area.column, area.row, area.width, area.height);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    gl.flush();
  }

  present(program: WebGLProgram, inputs: Inputs<WebGLTexture>, size: Size): ImageBitmap {
    const { gl } = this;
    const canvas = gl.canvas as OffscreenCanvas;
    if (canvas.width !== size[0]) canvas.width = size[0];
    if (canvas.height !== size[1]) canvas.height = size[1];
    // A browser that is short of memory makes the canvas smaller without a word.
    if (gl.drawingBufferWidth !== size[0] || gl.drawingBufferHeight !== size[1])
      throw new DeviceError("the canvas is too large for the device");
    this.draw(program, inputs, undefined, wholeArea(size));
    return canvas.transferToImageBitmap();
  }

  async ask(program: WebGLProgram, inputs: Inputs<WebGLTexture>, size: Size): Promise<Uint32Array> {
    const { gl } = this;
    const texture = this.allocate(gl.RGBA32UI, size);
    this.draw(program, inputs, texture, wholeArea(size));
    const words = new Uint32Array(4 * size[0] * size[1]);
    gl.readPixels(0, 0, ...size, gl.RGBA_INTEGER, gl.UNSIGNED_INT, words);
    this.destroy(texture);
    return words;
  }

  async finished(): Promise<void> {
    const { gl } = this;
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
    while (fence && gl.clientWaitSync(fence, 0, 0) === gl.TIMEOUT_EXPIRED)
      await new Promise((resume) => setTimeout(resume, 1));
    gl.deleteSync(fence);
  }

  private aimAt(target: WebGLTexture | undefined): void {
    const { gl } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, target ? this.framebuffer : null);
    if (target) gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, target, 0);
  }

  private allocate(format: GLenum, size: Size): WebGLTexture {
    const { gl } = this;
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texStorage2D(gl.TEXTURE_2D, 1, format, ...size);
    // A texture of integers reads as zeros unless its filters are these.
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
    return texture;
  }

  private link(constants: Record<string, string | number>, parts: readonly string[]): WebGLProgram {
    const { gl } = this;
    const defines = Object.entries(constants).map(([name, value]) => `#define ${name} ${value}`);
    const program = gl.createProgram();
    const attach = (type: GLenum, code: string): void => {
      const shader = gl.createShader(type);
      if (!shader) throw new DeviceError("the context was lost");
      gl.shaderSource(shader, code);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
      // It is freed together with the program.
      gl.deleteShader(shader);
    };
    attach(gl.VERTEX_SHADER, VERTEX_SHADER);
    attach(gl.FRAGMENT_SHADER, [VERSION, ...defines, common, ...parts].join("\n"));
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS))
      throw new DeviceError(`the device refused the shader: ${gl.getProgramInfoLog(program)}`);
    return program;
  }
}
