// Fills a sheet: one fragment follows the orbit that starts at its pixel. The generated code supplies start_orbit,
// step_orbit and finish_orbit.

struct State {
  high: vec4f,
  low: vec4f,
}

struct Step {
  state: State,
  ends: bool,
}

// The header is copied here, since llvmpipe would read the buffer again in every iteration.
var<private> tile: Header;

fn table_entry(at: u32, row: u32, column: u32) -> f32 {
  return bitcast<f32>(table_word(at + ROW_LENGTH * row + column));
}

fn opaque_pair(pair: vec2f) -> vec2f {
  return vec2f(opaque(pair.x), opaque(pair.y));
}

// Knuth's two-sum, on both axes: the rounded sums, and then their errors.
fn exact_sum(a: vec2f, b: vec2f) -> vec4f {
  let sum = opaque_pair(a + b);
  let from_b = opaque_pair(sum - a);
  return vec4f(sum, opaque_pair(a - opaque_pair(sum - from_b)) + opaque_pair(b - from_b));
}

// The first two parts of a step are so short that their products with an index are exact.
fn start_at(place: vec2i) -> State {
  let index = vec2f(place - tile.offset);
  let coarse = exact_sum(tile.origin.xy, index * tile.steps[0].xy);
  let fine = exact_sum(coarse.xy, index * tile.steps[1].xy);
  let point = exact_sum(fine.xy, opaque_pair(coarse.zw + fine.zw + tile.origin.zw + index * tile.steps[2].xy));
  return State(vec4f(point.xy, 0.0, 0.0), vec4f(point.zw, 0.0, 0.0));
}

@fragment
fn orbit(@builtin(position) position: vec4f) -> @location(0) u32 {
  tile = header;
  var now = Step(start_orbit(start_at(vec2i(position.xy))), false);
  var iterations = 0u;
  loop {
    now = step_orbit(now.state);
    iterations++;
    if (now.ends | (iterations >= tile.max_iter)) { break; }
  }
  // The label is stored counted from the lowest, -4.
  return iterations | (u32(i32(finish_orbit(now.state).x) + 4) << tile.count_bits);
}
