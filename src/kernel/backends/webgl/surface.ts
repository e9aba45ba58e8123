import type { DrawCommand, Framebuffer2D, Regl, Texture2D } from "regl";
import { nextPowerOfTwo, type TileFates } from "../engine.ts";
import type { Job } from "../gpu/job.ts";
import { firstDraw, runPasses } from "../gpu/passes.ts";
import { type Draw, MAX_FRAGMENTS, type Program, SETTINGS, type Settings } from "../gpu/program.ts";
import { Packer } from "./packer.ts";

/** What every WebGL2 device allows a texture each way. It gives `DATA_WIDTH_BITS` in shaders/orbit.glsl. */
const SIDE = 2048;

/** This one triangle covers the whole viewport. */
const TRIANGLE = [
  [-1, -1],
  [3, -1],
  [-1, 3],
];
const VERTEX_SHADER = `#version 300 es
in vec2 corner;
void main() { gl_Position = vec4(corner, 0.0, 1.0); }`;

export interface OrbitProgram extends Program {
  run(job: Job): Promise<TileFates>;
}

interface Viewport {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Runs fragment shaders as functions from an array of numbers to an array of words. */
export class Surface {
  private readonly regl: Regl;
  private readonly gl: WebGL2RenderingContext;
  private readonly framebuffer: Framebuffer2D;
  private readonly data: Texture2D;
  private readonly packer: Packer;
  private size = { width: 1, height: 1 };
  private bytes = new Uint8Array();

  constructor(regl: Regl, gl: WebGL2RenderingContext) {
    this.regl = regl;
    this.gl = gl;
    this.framebuffer = regl.framebuffer({ ...this.size, depthStencil: false });
    this.packer = new Packer(gl);
    this.data = regl.texture();
  }

  compile(code: string, vectors: number): OrbitProgram {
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
    const program: OrbitProgram = {
      draw: (draw) => this.read(this.draw(command, draw), draw.settings),
      run: async (job) => (takesOneDraw(job) ? this.runPacked(command, job) : runPasses(program, job)),
      // regl's declarations lack this method.
      destroy: () => (command as DrawCommand & { destroy(): void }).destroy(),
    };
    return program;
  }

  private runPacked(command: DrawCommand, job: Job): Promise<TileFates> {
    const { gl } = this;
    const { width } = this.draw(command, firstDraw(job));
    // regl does not tell which texture it draws into, but leaves its framebuffer bound.
    const { FRAMEBUFFER, COLOR_ATTACHMENT0, FRAMEBUFFER_ATTACHMENT_OBJECT_NAME } = gl;
    const texture = gl.getFramebufferAttachmentParameter(
      FRAMEBUFFER,
      COLOR_ATTACHMENT0,
      FRAMEBUFFER_ATTACHMENT_OBJECT_NAME,
    );
    const fates = this.packer.pack(job, { texture, columns: width });
    // The packer has changed the context's state behind regl's back.
    this.regl._refresh();
    return fates;
  }

  private draw(command: DrawCommand, { settings, uniforms, data }: Draw): Viewport {
    this.upload(data);
    const fragments = settings.count << settings.word_bits;
    const width = viewportWidth(settings, fragments, this.regl.limits.maxTextureSize);
    const viewport = { x: 0, y: 0, width, height: Math.ceil(fragments / width) };
    this.makeRoom(viewport);
    const vectors = Array.from({ length: uniforms.length / 4 }, (_, k) => [
      `vector${k}`,
      uniforms.slice(4 * k, 4 * k + 4),
    ]);
    command({ ...settings, ...Object.fromEntries(vectors), columns: width, viewport });
    return viewport;
  }

  /** The framebuffer only grows, unless changing shapes would make it far larger than any draw. */
  private makeRoom({ width, height }: Viewport): void {
    if (width <= this.size.width && height <= this.size.height) return;
    const grown = { width: Math.max(width, this.size.width), height: Math.max(height, this.size.height) };
    this.size = grown.width * grown.height <= 2 * MAX_FRAGMENTS ? grown : { width, height };
    this.framebuffer.resize(this.size.width, this.size.height);
  }

  private read(viewport: Viewport, { count, word_bits }: Settings): Uint32Array {
    const length = 4 * viewport.width * viewport.height;
    if (this.bytes.length < length) this.bytes = new Uint8Array(nextPowerOfTwo(length));
    this.regl.read({ ...viewport, framebuffer: this.framebuffer, data: this.bytes });
    if (this.gl.isContextLost()) throw new Error("the context was lost");
    return new Uint32Array(this.bytes.buffer, 0, count << word_bits);
  }

  /** Each float becomes the four bytes of a texel. */
  private upload(data: Float32Array): void {
    const padded = new Float32Array(SIDE * Math.ceil(data.length / SIDE));
    padded.set(data);
    this.data({ width: SIDE, height: padded.length / SIDE, data: new Uint8Array(padded.buffer) });
  }
}

/** Otherwise the host has to pick the orbits that need more draws, for their states or their ends. */
const takesOneDraw = ({ round, maxIter, withEnds }: Job): boolean => round >= maxIter && !withEnds;

/** Fragments run in small blocks that wait for their slowest, so neighbours in the plane should be neighbours here. */
function viewportWidth({ is_grid, width }: Settings, fragments: number, maxSide: number): number {
  const followsGrid = is_grid && width <= maxSide && fragments <= width * maxSide;
  return followsGrid ? width : Math.min(SIDE, 2 * Math.ceil(Math.sqrt(fragments)));
}
