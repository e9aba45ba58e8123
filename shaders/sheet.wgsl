// What every pass over a sheet is given. A sheet is a texture with one word for each pixel, as in
// src/kernel/backends/gpu/fate-words.ts. The layout of `Header` is that of src/kernel/backends/resident/passes.ts.

struct Header {
  // This is always 0, which the compiler cannot know.
  zero: u32,
  max_iter: u32,
  count_bits: u32,
  // The number of pixels that `table` lists.
  listed: u32,
  // Where the kernel's tables lie in `table`.
  roots: u32,
  roots_rows: u32,
  quadrature: u32,
  quadrature_rows: u32,
  offset: vec2i,
  size: vec2i,
  // The high words of the point at `offset`, and then its low words.
  origin: vec4f,
  // The distance between samples is the sum of these three parts.
  steps: array<vec4f, 3>,
  uniforms: array<vec4f, UNIFORM_VECTORS>,
}

@group(0) @binding(0) var<uniform> header: Header;
@group(0) @binding(1) var table: texture_2d<u32>;
@group(0) @binding(2) var sheet: texture_2d<u32>;

const TABLE_WIDTH = 2048u;

fn table_word(at: u32) -> u32 {
  return textureLoad(table, vec2u(at % TABLE_WIDTH, at / TABLE_WIDTH), 0).x;
}

// One triangle covers the whole target.
@vertex
fn corner(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return vec4f(f32(index & 1u) * 4.0 - 1.0, f32(index & 2u) * 2.0 - 1.0, 0.0, 1.0);
}
