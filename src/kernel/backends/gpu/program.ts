// For devices that give one word for each cell of their output: fragment shaders, and gpu.js.

export const MAX_FRAGMENTS = 2 ** 21;

/** The words of an orbit: its fate, the two of its end point, and those of its state. */
export const WORD = { fate: 0, end: 1, state: 3 };

export const SETTINGS = [
  "first_word",
  "word_bits",
  "first",
  "count",
  "width",
  "height",
  "is_grid",
  "begin",
  "end",
  "max_iter",
  "count_bits",
  "roots",
  "roots_rows",
  "quadrature",
  "quadrature_rows",
] as const;

/** What to compute. They are the uniforms of shaders/orbit.glsl. */
export type Settings = Record<Exclude<(typeof SETTINGS)[number], "is_grid">, number> & { is_grid: boolean };

export interface Draw {
  readonly settings: Settings;
  readonly uniforms: Float32Array;
  readonly data: Float32Array;
}

export interface Program {
  /** Gives 2^`word_bits` words for each of `count` orbits. They last until the next draw. */
  draw(draw: Draw): Uint32Array;
  destroy(): void;
}
