// One invocation follows one start. The generated code supplies start_orbit, step_orbit and finish_orbit, and the
// constants RESUMES, WITH_ENDS and VARIED_AT.
//
// A dispatch does iterations `begin` + 1 to `end` only. That bounds its time, and llvmpipe silently leaves all loops
// after 65535 passes. An orbit that is still going keeps its state for the next dispatch.

@group(0) @binding(2) var<storage, read_write> states: array<State>;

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

  if (VARIED_AT > 0u) { varied = words_at(VARIED_AT / 2u * (tile.width + tile.height), place); }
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
  // fate.x is the label, which is stored counted from the lowest, -4. The end point is fate.yz.
  fates[index] = iterations | (u32(i32(fate.x) + 4) << tile.count_bits);
  if (WITH_ENDS) {
    fates[tile.count + 2u * index] = bitcast<u32>(fate.y);
    fates[tile.count + 2u * index + 1u] = bitcast<u32>(fate.z);
  }
}
