// One invocation follows one start. The generated code supplies start_orbit, step_orbit and finish_orbit, and the
// constants WITH_ENDS, VARIED_AT, ROW_LENGTH and UNIFORM_VECTORS.
//
// A dispatch does iterations `begin` + 1 to `end` only. That bounds its time, and llvmpipe silently leaves all loops
// after 65535 passes. An orbit that is still going keeps its state for the next dispatch.

struct Tile {
  first: u32,
  count: u32,
  width: u32,
  height: u32,
  is_grid: u32,
  begin: u32,
  end: u32,
  max_iter: u32,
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

@group(0) @binding(0) var<uniform> tile: Tile;
@group(0) @binding(1) var<storage, read> data: array<f32>;
@group(0) @binding(2) var<storage, read_write> states: array<State>;
// Arrays of `count` entries, one after the other: labels, iteration counts (0 while running), then the end points.
@group(0) @binding(3) var<storage, read_write> fates: array<i32>;

// The parameter that comes with a list of starts. Its words follow the first VARIED_AT arrays of `data`.
var<private> varied: State;

fn table_entry(table: u32, row: u32, column: u32) -> f32 {
  return data[table + ROW_LENGTH * row + column];
}

fn coordinates(at: u32, pixel: u32) -> vec4f {
  let row = select(pixel, pixel / tile.width, tile.is_grid != 0u);
  return vec4f(data[at + pixel % tile.width], data[at + tile.width + row], 0.0, 0.0);
}

fn words_at(at: u32, index: u32) -> State {
  let pixel = tile.first + index;
  return State(coordinates(at, pixel), coordinates(at + tile.width + tile.height, pixel));
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = id.x;
  if (index >= tile.count) { return; }

  if (VARIED_AT > 0u) { varied = words_at(VARIED_AT * tile.width, index); }
  var now = Step();
  if (tile.begin == 0u) {
    now.state = start_orbit(words_at(0u, index));
  } else {
    if (fates[tile.count + index] != 0) { return; }
    now.state = states[index];
  }

  var iterations = tile.begin;
  while (iterations < tile.end && !now.ends) {
    now = step_orbit(now.state);
    iterations++;
  }
  if (!now.ends && iterations < tile.max_iter) {
    states[index] = now.state;
    fates[tile.count + index] = 0;
    return;
  }

  let fate = finish_orbit(now.state);
  fates[index] = i32(fate.x);
  fates[tile.count + index] = i32(iterations);
  if (WITH_ENDS) {
    fates[2u * (tile.count + index)] = bitcast<i32>(fate.y);
    fates[2u * (tile.count + index) + 1u] = bitcast<i32>(fate.z);
  }
}
