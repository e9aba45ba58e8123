// One invocation follows one start. The generated code supplies start_orbit, step_orbit and finish_orbit, and the
// constants RESUMES, WITH_ENDS, VARIED_AT, ROW_LENGTH and UNIFORM_VECTORS.
//
// A dispatch does iterations `begin` + 1 to `end` only. That bounds its time, and llvmpipe silently leaves all loops
// after 65535 passes. An orbit that is still going keeps its state for the next dispatch.

struct Tile {
  first: u32,
  count: u32,
  width: u32,
  height: u32,
  is_grid: u32,
  // Of the dispatch, which for a grid is its width.
  columns: u32,
  begin: u32,
  end: u32,
  max_iter: u32,
  count_bits: u32,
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
@group(0) @binding(2) var<storage, read_write> states: array<State>;
// `count` words as in src/backends/gpu/fate-words.ts, then the end points.
@group(0) @binding(3) var<storage, read_write> fates: array<u32>;

// A copy, since llvmpipe would read the buffer again in every iteration.
var<private> tile: Tile;

// The parameter that comes with a list of starts. Its words follow the first VARIED_AT arrays of `data`.
var<private> varied: State;

fn table_entry(table: u32, row: u32, column: u32) -> f32 {
  return data[table + ROW_LENGTH * row + column];
}

fn coordinates(at: u32, place: vec2u) -> vec4f {
  return vec4f(data[at + place.x], data[at + tile.width + place.y], 0.0, 0.0);
}

fn words_at(at: u32, place: vec2u) -> State {
  return State(coordinates(at, place), coordinates(at + tile.width + tile.height, place));
}

// Invocations wait for the slowest of their group, so a group is a square of the plane.
@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
  tile = header;
  // The layout of the bindings follows from what the shader names.
  _ = &states;
  let pixel = id.y * tile.columns + id.x;
  let index = pixel - tile.first;
  // An early return would cost llvmpipe a mask on all that follows.
  let is_wanted = (id.x < tile.columns) & (index < tile.count);
  let end = select(0u, tile.end, is_wanted);
  let place = select(vec2u(pixel), id.xy, tile.is_grid != 0u);

  if (VARIED_AT > 0u) { varied = words_at(VARIED_AT * tile.width, place); }
  var now = Step(start_orbit(words_at(0u, place)), false);
  if (RESUMES && tile.begin > 0u) {
    if (!is_wanted || fates[index] != 0u) { return; }
    now.state = states[index];
  }

  var iterations = tile.begin;
  loop {
    now = step_orbit(now.state);
    iterations++;
    if (now.ends | (iterations >= end)) { break; }
  }
  if (!is_wanted) { return; }
  if (RESUMES && !now.ends && iterations < tile.max_iter) {
    states[index] = now.state;
    return;
  }

  let fate = finish_orbit(now.state);
  fates[index] = iterations | (u32(i32(fate.x) + 4) << tile.count_bits);
  if (WITH_ENDS) {
    fates[tile.count + 2u * index] = bitcast<u32>(fate.y);
    fates[tile.count + 2u * index + 1u] = bitcast<u32>(fate.z);
  }
}
