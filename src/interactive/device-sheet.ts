import type { Fates } from "../kernel/backends/engine.ts";
import type { OrbitShader } from "../kernel/backends/resident/device.ts";
import { FateTexture } from "../kernel/backends/resident/texture.ts";
import { pickStarts, type Starts } from "../kernel/backends/starts.ts";
import type { Totals } from "../kernel/backends/totals.ts";
import { type Area, areaAfterPan, NO_AREA, type Offset, pixelsIn } from "../kernel/tiles/area.ts";
import type { PixelPlan } from "../plane/plan.ts";
import { BREAKDOWNS } from "../plane/precision/choose-engine.ts";
import { sizeOf } from "../scene/view.ts";
import type { Pace, Paces } from "./pace.ts";
import type { Painter } from "./painter.ts";
import type { ResidentPixels } from "./patch.ts";
import type { Sheet, Source } from "./sheet.ts";

/** Follows in float64 the starts whose orbits broke down in float32 words. */
export type Rescue = (starts: Starts) => Promise<Fates>;

/** A shader, whose results stay on its device. */
export class DeviceSource implements Source {
  readonly name: string;
  /** The device has a queue of its own, in which `keepUp` leaves some work. */
  readonly concurrency = 1;
  readonly shader: OrbitShader;
  readonly rescue: Rescue | undefined;
  private readonly pace: Pace;

  constructor(shader: OrbitShader, paces: Paces, rescue?: Rescue) {
    this.name = `resident ${shader.device.backend} ${shader.precision}`;
    this.shader = shader;
    this.rescue = rescue;
    this.pace = paces.of(this.name);
  }

  pixelsIn(seconds: number): number {
    return seconds / (this.pace.secondsPerPixel ?? this.shader.worstSeconds);
  }

  createSheet(plan: PixelPlan): Sheet {
    return new DeviceSheet(this, plan);
  }

  /** Times the commands that have just been given for so many pixels, and resolves when the device may be given more. */
  keepUp(pixels: number): Promise<void> {
    const { device } = this.shader;
    return device.keepUp(this.pace.timing(pixels, device.latency, () => device.passes.finished()));
  }
}

class DeviceSheet implements Sheet {
  readonly source: DeviceSource;
  readonly plan: PixelPlan;
  known = NO_AREA;
  private readonly texture: FateTexture;

  constructor(source: DeviceSource, plan: PixelPlan) {
    this.source = source;
    this.plan = plan;
    this.texture = new FateTexture(source.shader, plan.grid);
  }

  fill(area: Area): Promise<void> {
    this.texture.compute(area);
    return this.source.keepUp(pixelsIn(area));
  }

  takeOver({ known, texture, source }: DeviceSheet, offset: Offset): void {
    // A device that was lost has taken its textures with it.
    if (source.shader.device !== this.source.shader.device) return;
    this.known = areaAfterPan(known, offset, sizeOf(this.plan.scene));
    if (pixelsIn(this.known) > 0) this.texture.copy(texture, offset, this.known);
  }

  paint(area: Area, painter: Painter, isFinal: boolean): ResidentPixels {
    const { device, precision } = this.source.shader;
    const bitmap = this.texture.paint(area, painter.table());
    return { bitmap, size: sizeOf(this.plan.scene), isFinal, backend: device.backend, precision };
  }

  read(pixels: readonly number[]): Promise<Fates> {
    return this.texture.read(pixels);
  }

  async settle(): Promise<{ totals: Totals; redone: number }> {
    const { texture, plan } = this;
    const { rescue } = this.source;
    const labels = plan.dynamics.labels.roots.length;
    const totals = await texture.totals(labels);
    if (!rescue || !BREAKDOWNS.some((label) => totals.has(label))) return { totals, redone: 0 };
    const broken = await texture.find(BREAKDOWNS);
    texture.replace(broken, await rescue(pickStarts(plan.grid, broken)));
    return { totals: await texture.totals(labels), redone: broken.length };
  }

  destroy(): void {
    this.texture.destroy();
  }
}
