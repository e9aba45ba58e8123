/** A shared library on disk, which has been checked and is known to load. */
export interface Library {
  readonly path: string;
  /** The `file:` URL from which any thread can `import()` koffi. */
  readonly loader: string;
}

/** AVX-512 means its parts F and DQ, and AVX2 includes the fused multiply-add. */
export type InstructionSet = "AVX-512" | "AVX2" | "NEON" | "generic";

export interface BuildOptions {
  /** The compiler does not keep the process alive. If the process ends first, it is killed and leaves no files. */
  readonly inBackground?: boolean;
  readonly signal?: AbortSignal;
}

/** Turns C into a library that this machine can load. */
export interface Toolchain {
  /** Reads the CPU's features, and starts no program. This is only a hint, since the C chooses by its own `#if`. */
  instructions(): InstructionSet;
  /**
   * Proves that a tiny kernel builds, loads and runs, and gives the compiler's name, such as "gcc 12.2.0".
   * Throws a `DeviceError` of the form "reason; what would help".
   */
  probe(): Promise<string>;
  /** The library of this source if the cache has it, verified and loaded on this thread. Starts no program and never throws. */
  find(source: string): Promise<Library | undefined>;
  /** Finds the library or builds it. Throws a `DeviceError`, or the signal's reason. */
  build(source: string, options?: BuildOptions): Promise<Library>;
}
