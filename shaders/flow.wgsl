// One invocation takes one start through the block scheme. The generated functions are those of src/plane/flow/kernel.ts, and
// the weights are laid out by src/plane/flow/weights.ts. A dispatch does the steps from `begin` to `end`.
//
// A label is the index of an equilibrium, -1 while undecided, or lower once the start has escaped or failed (-3).

// For each start: its newest point with its label and count, then the slopes at the two points of each block.
@group(0) @binding(2) var<storage, read_write> states: array<vec4f>;

// Column 0 weighs the slope at a past block's first point, 4 that at its second, and 8 the slope at the start.
fn weights(row: u32, column: u32) -> vec4f {
  let at = tile.quadrature + WEIGHT_ROW * row + column;
  return vec4f(data[at], data[at + 1u], data[at + 2u], data[at + 3u]);
}

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
  tile = header;
  let pixel = id.y * tile.columns + id.x;
  let index = pixel - tile.first;
  if (id.x >= tile.columns || index >= tile.count || fates[index] != 0u) { return; }

  let start = coordinates(0u, select(vec2u(pixel), id.xy, tile.is_grid != 0u)).xyxy;
  let first = start_orbit(State(start, vec4f())).high;
  // xy is the newest point, z its label, and w the step at which the label last changed.
  var now = select(states[index], vec4f(start.xy, -1.0, 0.0), tile.begin < 2u);
  for (var block = tile.begin / 2u; block < tile.end / 2u && now.z >= -1.0; block++) {
    // This is what the past gives the two new points.
    var known = start + weights(block, 8u) * first;
    for (var past = 0u; past < block; past++) {
      let slopes = states[(past + 1u) * tile.count + index];
      known += weights(block - 1u - past, 0u) * slopes.xyxy + weights(block - 1u - past, 4u) * slopes.zwzw;
    }
    varied.high = known;

    // Newton's method begins with both points at the newest.
    var next = Step(State(now.xyxy, vec4f()), false);
    for (var tries = 0u; tries < MAX_NEWTON && !next.ends; tries++) { next = step_orbit(next.state); }
    let label = select(-3.0, finish_orbit(next.state).x, next.ends);
    now = vec4f(next.state.high.xy, label, select(f32(2u * block + 2u), now.w, label == now.z));
    states[(block + 1u) * tile.count + index] = start_orbit(next.state).high;
  }

  states[index] = now;
  if (tile.end < tile.max_iter && now.z >= -1.0) { return; }
  // The label is stored counted from the lowest, -4.
  fates[index] = select(u32(now.w), tile.max_iter, now.z == -1.0) | (u32(i32(now.z) + 4) << tile.count_bits);
}
