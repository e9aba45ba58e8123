import type { DrawCommand, Framebuffer2D, Regl, Texture2D } from "regl";
import { nextPowerOfTwo } from "../engine.ts";
import { MAX_FRAGMENTS, type Program, SETTINGS, type Settings } from "../gpu/program.ts";

/** What every WebGL2 device allows a texture each way. It gives `DATA_WIDTH_BITS` in shaders/orbit.glsl. */
const SIDE = 2048;
const ROWS = MAX_FRAGMENTS / SIDE;

/** This one triangle covers the whole viewport. */
const TRIANGLE = [
  [-1, -1],
  [3, -1],
  [-1, 3],
];
const VERTEX_SHADER = `#version 300 es
in vec2 corner;
void main() { gl_Position = vec4(corner, 0.0, 1.0); }`;

/** Runs fragment shaders as functions from an array of numbers to an array of words. */
export class Surface {
  private readonly regl: Regl;
  private readonly gl: WebGL2RenderingContext;
  private readonly framebuffer: Framebuffer2D;
  private readonly data: Texture2D;
  private bytes = new Uint8Array();

  constructor(regl: Regl, gl: WebGL2RenderingContext) {
    this.regl = regl;
    this.gl = gl;
    this.framebuffer = regl.framebuffer({ width: SIDE, height: ROWS, depthStencil: false });
    this.data = regl.texture();
  }

  compile(code: string, vectors: number): Program {
    const { regl, framebuffer, data } = this;
    const property = (name: string) => regl.prop<Record<string, unknown>, string>(name);
    const vectorNames = Array.from({ length: vectors }, (_, k) => [`uniforms[${k}]`, property(`vector${k}`)]);
    const scalarNames = [...SETTINGS, "columns"].map((name) => [name, property(name)]);
    const command = regl({
      vert: VERTEX_SHADER,
      frag: code,
      attributes: { corner: TRIANGLE },
      count: TRIANGLE.length,
      uniforms: { data, zero: 0, ...Object.fromEntries([...vectorNames, ...scalarNames]) },
      viewport: property("viewport"),
      depth: { enable: false },
      framebuffer,
    });
    return {
      draw: (...args) => this.draw(command, ...args),
      // regl's declarations lack this method.
      destroy: () => (command as DrawCommand & { destroy(): void }).destroy(),
    };
  }

  private draw(command: DrawCommand, settings: Settings, uniforms: Float32Array, data: Float32Array): Uint32Array {
    this.upload(data);
    const fragments = settings.count << settings.word_bits;
    const width = viewportWidth(settings, fragments);
    const viewport = { x: 0, y: 0, width, height: Math.ceil(fragments / width) };
    const vectors = Array.from({ length: uniforms.length / 4 }, (_, k) => [
      `vector${k}`,
      uniforms.slice(4 * k, 4 * k + 4),
    ]);
    command({ ...settings, ...Object.fromEntries(vectors), columns: width, viewport });

    const length = 4 * width * viewport.height;
    if (this.bytes.length < length) this.bytes = new Uint8Array(nextPowerOfTwo(length));
    this.regl.read({ ...viewport, framebuffer: this.framebuffer, data: this.bytes });
    if (this.gl.isContextLost()) throw new Error("the context was lost");
    return new Uint32Array(this.bytes.buffer, 0, fragments);
  }

  /** Each float becomes the four bytes of a texel. */
  private upload(data: Float32Array): void {
    const padded = new Float32Array(SIDE * Math.ceil(data.length / SIDE));
    padded.set(data);
    this.data({ width: SIDE, height: padded.length / SIDE, data: new Uint8Array(padded.buffer) });
  }
}

/** Fragments run in small blocks that wait for their slowest, so neighbours in the plane should be neighbours here. */
function viewportWidth({ is_grid, width }: Settings, fragments: number): number {
  const followsGrid = is_grid && width <= SIDE && fragments <= width * ROWS;
  return followsGrid ? width : Math.min(SIDE, 2 * Math.ceil(Math.sqrt(fragments)));
}
