// Fills a sheet, as sheet-orbit.wgsl does.

out uint result;

struct State {
  vec4 high;
  vec4 low;
};

struct Step {
  State state;
  bool ends;
};

State start_orbit(State state);
Step step_orbit(State state);
vec3 finish_orbit(State state);
float opaque(float x);

float table_entry(int at, int row, uint column) {
  return uintBitsToFloat(table_word(at + ROW_LENGTH * row + int(column)));
}

vec2 opaque_pair(vec2 pair) {
  return vec2(opaque(pair.x), opaque(pair.y));
}

vec4 exact_sum(vec2 a, vec2 b) {
  vec2 sum = opaque_pair(a + b);
  vec2 from_b = opaque_pair(sum - a);
  return vec4(sum, opaque_pair(a - opaque_pair(sum - from_b)) + opaque_pair(b - from_b));
}

State start_at(ivec2 place) {
  vec2 index = vec2(place - offset);
  vec4 coarse = exact_sum(origin.xy, index * steps[0].xy);
  vec4 fine = exact_sum(coarse.xy, index * steps[1].xy);
  vec4 point = exact_sum(fine.xy, opaque_pair(coarse.zw + fine.zw + origin.zw + index * steps[2].xy));
  return State(vec4(point.xy, 0.0, 0.0), vec4(point.zw, 0.0, 0.0));
}

void main() {
  Step now = Step(start_orbit(start_at(ivec2(gl_FragCoord.xy))), false);
  int iterations = 0;
  do {
    now = step_orbit(now.state);
    iterations++;
  } while (iterations < max_iter && !now.ends);
  result = uint(iterations) | uint(int(finish_orbit(now.state).x) + 4) << count_bits;
}
