import elementary from "../../../../shaders/elementary.wgsl?raw";
import common from "../../../../shaders/sheet.wgsl?raw";
import chores from "../../../../shaders/sheet-chores.wgsl?raw";
import orbit from "../../../../shaders/sheet-orbit.wgsl?raw";
import type { Size } from "../../../scene/view.ts";
import type { Kernel } from "../../compile/kernel.ts";
import type { Platform } from "../../platform.ts";
import { type Area, wholeArea } from "../../tiles/area.ts";
import { DeviceError } from "../engine.ts";
import { type Chore, compileChores, type Inputs, type Output, type Passes } from "../resident/passes.ts";
import { generatedWgsl } from "./emit.ts";

const ANSWER_BYTES = 16;
/** A row that is copied to a buffer takes a multiple of so many bytes. */
const ROW_ALIGNMENT = 256;

export async function openWebGpuPasses(platform: Platform): Promise<Passes> {
  const { adapter } = await platform.requestAdapter(false);
  const passes = new WebGpuPasses(await adapter.requestDevice());
  await passes.prepareChores();
  return passes;
}

class WebGpuPasses implements Passes<GPUTexture, GPURenderPipeline> {
  readonly largestSide: number;
  readonly chores = {} as Record<Chore, GPURenderPipeline>;
  private readonly device: GPUDevice;
  private readonly canvas = new OffscreenCanvas(1, 1);
  private readonly context: GPUCanvasContext;
  private readonly formats: Record<Output, GPUTextureFormat>;
  private readonly layout: GPUBindGroupLayout;
  /** This is bound in place of a texture that a pass does not read. */
  private readonly blank: GPUTexture;
  private hasFailed = false;

  constructor(device: GPUDevice) {
    this.device = device;
    this.largestSide = device.limits.maxTextureDimension2D;
    this.formats = { color: navigator.gpu.getPreferredCanvasFormat(), word: "r32uint", answer: "rgba32uint" };
    const context = this.canvas.getContext("webgpu");
    if (!context) throw new DeviceError("this browser has no WebGPU canvas");
    this.context = context;
    context.configure({ device, format: this.formats.color });
    const visibility = GPUShaderStage.FRAGMENT;
    const textures = [1, 2].map((binding) => ({ binding, visibility, texture: { sampleType: "uint" as const } }));
    this.layout = device.createBindGroupLayout({ entries: [{ binding: 0, visibility, buffer: {} }, ...textures] });
    this.blank = this.createTexture([1, 1]);
    // After any error, such as a lack of memory, the textures cannot be trusted.
    const fail = (): void => {
      this.hasFailed = true;
    };
    device.addEventListener("uncapturederror", fail);
    void device.lost.then(fail);
  }

  async prepareChores(): Promise<void> {
    const module = this.device.createShaderModule({ code: ["const UNIFORM_VECTORS = 1;", common, chores].join("\n") });
    Object.assign(this.chores, await compileChores((chore, output) => this.createPipeline(module, chore, output)));
  }

  isLost(): boolean {
    return this.hasFailed;
  }

  compile(kernel: Kernel): Promise<GPURenderPipeline> {
    const code = [common, orbit, elementary, generatedWgsl(kernel)].join("\n");
    return this.createPipeline(this.device.createShaderModule({ code }), "orbit", "word");
  }

  createTexture(size: Size, words?: Uint32Array<ArrayBuffer>): GPUTexture {
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_DST;
    const texture = this.device.createTexture({ size: [...size], format: this.formats.word, usage });
    if (words) this.device.queue.writeTexture({ texture }, words, { bytesPerRow: 4 * size[0] }, size);
    return texture;
  }

  destroy(texture: GPUTexture): void {
    texture.destroy();
  }

  draw(pipeline: GPURenderPipeline, inputs: Inputs<GPUTexture>, target: GPUTexture, area: Area): void {
    const { device } = this;
    const { header, table = this.blank, sheet = this.blank } = inputs;
    const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
    const buffer = device.createBuffer({ size: header.byteLength, usage });
    device.queue.writeBuffer(buffer, 0, header);
    const resources = [{ buffer }, table.createView(), sheet.createView()];
    const entries = resources.map((resource, binding) => ({ binding, resource }));

    const encoder = device.createCommandEncoder();
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view: target.createView(), loadOp: "load", storeOp: "store" }],
    });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, device.createBindGroup({ layout: this.layout, entries }));
    pass.setScissorRect(area.column, area.row, area.width, area.height);
    pass.draw(3);
    pass.end();
    device.queue.submit([encoder.finish()]);
    buffer.destroy();
  }

  present(pipeline: GPURenderPipeline, inputs: Inputs<GPUTexture>, size: Size): ImageBitmap {
    const { canvas } = this;
    if (canvas.width !== size[0]) canvas.width = size[0];
    if (canvas.height !== size[1]) canvas.height = size[1];
    this.draw(pipeline, inputs, this.context.getCurrentTexture(), wholeArea(size));
    return canvas.transferToImageBitmap();
  }

  async ask(pipeline: GPURenderPipeline, inputs: Inputs<GPUTexture>, size: Size): Promise<Uint32Array> {
    const { device } = this;
    const [width, height] = size;
    const bytesPerRow = ROW_ALIGNMENT * Math.ceil((ANSWER_BYTES * width) / ROW_ALIGNMENT);
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
    const texture = device.createTexture({ size: [...size], format: this.formats.answer, usage });
    const buffer = device.createBuffer({
      size: bytesPerRow * height,
      usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST,
    });
    this.draw(pipeline, inputs, texture, wholeArea(size));
    const encoder = device.createCommandEncoder();
    encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, size);
    device.queue.submit([encoder.finish()]);
    try {
      await buffer.mapAsync(GPUMapMode.READ);
      const padded = buffer.getMappedRange();
      const words = new Uint32Array(4 * width * height);
      for (let row = 0; row < height; row++)
        words.set(new Uint32Array(padded, row * bytesPerRow, 4 * width), row * 4 * width);
      return words;
    } finally {
      texture.destroy();
      buffer.destroy();
    }
  }

  finished(): Promise<void> {
    return this.device.queue.onSubmittedWorkDone();
  }

  private createPipeline(module: GPUShaderModule, entryPoint: string, output: Output): Promise<GPURenderPipeline> {
    return this.device.createRenderPipelineAsync({
      layout: this.device.createPipelineLayout({ bindGroupLayouts: [this.layout] }),
      vertex: { module, entryPoint: "corner" },
      fragment: { module, entryPoint, targets: [{ format: this.formats[output] }] },
    });
  }
}
