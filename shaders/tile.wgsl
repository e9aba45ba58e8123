// What a dispatch is given. Binding 2 is the main function's own, and the generated code supplies ROW_LENGTH and
// UNIFORM_VECTORS.

struct Tile {
  first: u32,
  count: u32,
  width: u32,
  height: u32,
  is_grid: u32,
  // The number of invocations in a row of the dispatch. For a grid it is the width.
  columns: u32,
  begin: u32,
  end: u32,
  max_iter: u32,
  count_bits: u32,
  // This is always 0, which the compiler cannot know.
  zero: u32,
  // Where each table lies in `data`, after the words of the starts and of their parameter.
  roots: u32,
  roots_rows: u32,
  quadrature: u32,
  quadrature_rows: u32,
  uniforms: array<vec4f, UNIFORM_VECTORS>,
}

// In single words `low` is zero, and compiles to nothing.
struct State {
  high: vec4f,
  low: vec4f,
}

struct Step {
  state: State,
  ends: bool,
}

@group(0) @binding(0) var<uniform> header: Tile;
@group(0) @binding(1) var<storage, read> data: array<f32>;
// `count` words as in src/kernel/backends/gpu/fate-words.ts, then the end points.
@group(0) @binding(3) var<storage, read_write> fates: array<u32>;

// The header is copied here, since llvmpipe would read the buffer again in every iteration.
var<private> tile: Tile;

// The parameter that comes with each start. Its words follow the first VARIED_AT arrays of `data`.
var<private> varied: State;

fn table_entry(table: u32, row: u32, column: u32) -> f32 {
  return data[table + ROW_LENGTH * row + column];
}

fn coordinates(at: u32, place: vec2u) -> vec4f {
  return vec4f(data[at + place.x], data[at + tile.width + place.y], 0.0, 0.0);
}

// A point's high words are followed by its low words, each as all the x and then all the y.
fn words_at(at: u32, place: vec2u) -> State {
  return State(coordinates(at, place), coordinates(at + tile.width + tile.height, place));
}
