// The little that is used of gpu.js, which users need not have installed.

export interface GpuJsKernel {
  (...args: Float32Array[]): Float32Array[];
  readonly kernel: object;
  setOutput(size: readonly number[]): void;
  destroy(): unknown;
}

type Kind = "WebAssemblyKernel" | "CPUKernel" | "HeadlessGLKernel" | "WebGL2Kernel";

export interface GpuJs extends Record<Kind, new () => object> {
  readonly GPU: new (settings: { mode: string }) => { createKernel(source: string, settings: object): GpuJsKernel };
}
