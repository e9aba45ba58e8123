import pack from "../../../../shaders/pack.glsl?raw";
import { nextPowerOfTwo, type TileFates } from "../engine.ts";
import { countBits } from "../gpu/fate-words.ts";
import type { Job } from "../gpu/job.ts";
import { type Packing, packingOf, takePacked } from "../gpu/packing.ts";
import { IntegerTarget, VECTOR_BYTES } from "./integer-target.ts";

/** The vectors in a row of the packed labels, and those that make a row of totals. */
const WIDTH = 512;
const STRETCH = 64;
const WORD_BYTES = 4;
const POLL_MILLISECONDS = 1;

/** This one triangle covers the whole viewport. */
const VERTEX_SHADER = `#version 300 es
const vec2 CORNERS[3] = vec2[3](vec2(-1, -1), vec2(3, -1), vec2(-1, 3));
void main() { gl_Position = vec4(CORNERS[gl_VertexID], 0, 1); }`;

/** The fate words of a tile, as orbit.glsl has drawn them. */
export interface DrawnFates {
  readonly texture: WebGLTexture;
  readonly columns: number;
}

interface PixelBuffer {
  readonly handle: WebGLBuffer;
  readonly length: number;
}

interface PackerProgram {
  readonly program: WebGLProgram;
  readonly locations: Map<string, WebGLUniformLocation | null>;
}

/** Runs shaders/pack.glsl, and fetches its results while the device goes on with other tiles. */
export class Packer {
  private readonly gl: WebGL2RenderingContext;
  private readonly arrays: IntegerTarget;
  private readonly tables: IntegerTarget;
  private readonly noVertices: WebGLVertexArrayObject;
  private readonly programs = new Map<string, PackerProgram>();
  /** The buffers that no tile is using. */
  private readonly idle: PixelBuffer[] = [];
  private bytes = new Uint8Array();

  constructor(gl: WebGL2RenderingContext) {
    this.gl = gl;
    this.arrays = new IntegerTarget(gl);
    this.tables = new IntegerTarget(gl);
    this.noVertices = gl.createVertexArray();
  }

  /** All its draws are queued before it returns, so the texture may be drawn into again at once. */
  async pack(job: Job, { texture, columns }: DrawnFates): Promise<TileFates> {
    const { gl, arrays, tables } = this;
    const { count } = job.tile;
    const packing = packingOf(job);
    const rows = Math.ceil((packing.bytes * count) / (VECTOR_BYTES * WIDTH));
    const rowLength = (WORD_BYTES * packing.columns) / VECTOR_BYTES;
    const tableWidth = (rowLength * WIDTH) / STRETCH;
    const arrayBytes = VECTOR_BYTES * WIDTH * rows;
    const tableBytes = VECTOR_BYTES * tableWidth * rows;
    const length = 2 * (arrayBytes + tableBytes);

    const buffer = this.bindIdleBuffer(length);
    arrays.bind(WIDTH, rows);
    const settings = { columns, width: WIDTH, count, count_bits: countBits(job.maxIter) };
    this.draw(this.programFor(packing, false), { fates: texture }, settings);
    arrays.copyOut(WIDTH, rows, 0);
    tables.bind(tableWidth, rows);
    const [labels, iterations] = arrays.textures;
    this.draw(this.programFor(packing, true), { labels, iterations }, { row_length: rowLength });
    tables.copyOut(tableWidth, rows, 2 * arrayBytes);
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);

    await queuedWork(gl);
    const fetched = this.fetch(buffer, length);
    const packed = {
      label: new Uint8Array(fetched, 0, arrayBytes),
      iterations: new Uint8Array(fetched, arrayBytes, arrayBytes),
      pixelTable: new Uint32Array(fetched, 2 * arrayBytes, tableBytes / WORD_BYTES),
      iterationTable: new Uint32Array(fetched, 2 * arrayBytes + tableBytes, tableBytes / WORD_BYTES),
    };
    const fates = takePacked(packed, job, packing);
    if (!fates) throw new Error("the device did not finish its work");
    return fates;
  }

  private bindIdleBuffer(length: number): PixelBuffer {
    const { gl } = this;
    const buffer = this.idle.pop() ?? { handle: gl.createBuffer(), length: 0 };
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer.handle);
    if (buffer.length >= length) return buffer;
    gl.bufferData(gl.PIXEL_PACK_BUFFER, length, gl.STREAM_READ);
    return { ...buffer, length };
  }

  /** Leaves the buffer to the next tile. The result lasts until the next call. */
  private fetch(buffer: PixelBuffer, length: number): ArrayBuffer {
    const { gl } = this;
    if (this.bytes.length < length) this.bytes = new Uint8Array(nextPowerOfTwo(length));
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer.handle);
    gl.getBufferSubData(gl.PIXEL_PACK_BUFFER, 0, this.bytes, 0, length);
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
    this.idle.push(buffer);
    if (gl.isContextLost()) throw new Error("the context was lost");
    return this.bytes.buffer;
  }

  private draw(
    { program, locations }: PackerProgram,
    textures: Record<string, WebGLTexture>,
    settings: Record<string, number>,
  ): void {
    const { gl } = this;
    const set = (name: string, value: number): void => {
      if (!locations.has(name)) locations.set(name, gl.getUniformLocation(program, name));
      gl.uniform1i(locations.get(name) ?? null, value);
    };
    gl.useProgram(program);
    for (const [name, value] of Object.entries(settings)) set(name, value);
    for (const [unit, [name, texture]] of Object.entries(textures).entries()) {
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, texture);
      set(name, unit);
    }
    gl.bindVertexArray(this.noVertices);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    gl.bindVertexArray(null);
  }

  private programFor({ bytes }: Packing, countsLabels: boolean): PackerProgram {
    const header = [
      "#version 300 es",
      `#define IN_BYTES ${bytes === 1}`,
      `#define STRETCH ${STRETCH}`,
      `#define COUNTS_LABELS ${Number(countsLabels)}\n`,
    ].join("\n");
    const known = this.programs.get(header) ?? { program: link(this.gl, header + pack), locations: new Map() };
    this.programs.set(header, known);
    return known;
  }
}

function link(gl: WebGL2RenderingContext, fragmentShader: string): WebGLProgram {
  const program = gl.createProgram();
  const attach = (type: number, source: string): void => {
    const shader = gl.createShader(type);
    if (!shader) throw new Error("the context was lost");
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  };
  attach(gl.VERTEX_SHADER, VERTEX_SHADER);
  attach(gl.FRAGMENT_SHADER, fragmentShader);
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(program) ?? "no link");
  return program;
}

/** Resolves once the device has done all that is queued now, or is lost. WebGL has no event for that. */
async function queuedWork(gl: WebGL2RenderingContext): Promise<void> {
  const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
  gl.flush();
  while (fence && gl.clientWaitSync(fence, 0, 0) === gl.TIMEOUT_EXPIRED)
    await new Promise((resume) => setTimeout(resume, POLL_MILLISECONDS));
  gl.deleteSync(fence);
}
