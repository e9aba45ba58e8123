// The loop of orbit.wgsl as a fragment shader. The generated code supplies start_orbit, step_orbit and finish_orbit,
// and the constants RESUMES, WITH_ENDS, STATE_WORDS, IS_VARIED, ROW_LENGTH and UNIFORM_VECTORS.
//
// regl draws only into RGBA8, so a fragment gives one 32-bit word. Most orbits need no more than their fate. For the
// others, several fragments follow the same orbit and each gives another word of it.

precision highp float;
precision highp int;

// The words of an orbit begin at these numbers: one for its fate, two for its end point, and then its state.
const int FATE = 0;
const int END = 1;
const int STATE = 3;
const int DATA_WIDTH_BITS = 11;

uniform highp sampler2D data;
uniform int columns;
uniform int first_word;
// An orbit has 2 to this power of fragments.
uniform int word_bits;
uniform int first;
uniform int count;
uniform int width;
uniform int height;
uniform bool is_grid;
uniform int begin;
uniform int end;
uniform int max_iter;
uniform int count_bits;
uniform int zero;
// Where each table lies in `data`, after the starts or the states.
uniform int roots;
uniform int roots_rows;
uniform int quadrature;
uniform int quadrature_rows;
uniform vec4 uniforms[UNIFORM_VECTORS];

out vec4 bytes;

struct State {
  vec4 high;
  vec4 low;
};

struct Step {
  State state;
  bool ends;
};

// The parameter that comes with each start. Its words follow those of the starts, or their states.
State varied;

State start_orbit(State state);
Step step_orbit(State state);
vec3 finish_orbit(State state);
bool is_finite(float x);

// A float is the four bytes of a texel.
float datum(int at) {
  uvec4 parts = uvec4(texelFetch(data, ivec2(at & (1 << DATA_WIDTH_BITS) - 1, at >> DATA_WIDTH_BITS), 0) * 255.0 + 0.5);
  return uintBitsToFloat(parts.x | parts.y << 8 | parts.z << 16 | parts.w << 24);
}

float table_entry(int table, int row, uint column) {
  return datum(table + ROW_LENGTH * row + int(column));
}

vec4 coordinates(int at, int pixel) {
  // Many devices have no integer division. This quotient is off by at most one.
  int row = int(float(pixel) / float(width));
  row += int(pixel - row * width >= width) - int(pixel < row * width);
  return vec4(datum(at + pixel - row * width), datum(at + width + (is_grid ? row : pixel)), 0.0, 0.0);
}

vec4 four_words(int at) {
  return vec4(datum(at), datum(at + 1), datum(at + 2), datum(at + 3));
}

State words_at(int at, int index) {
  return State(coordinates(at, first + index), coordinates(at + width + height, first + index));
}

State first_state(int index) {
  if (IS_VARIED) varied = words_at(begin > 0 ? STATE_WORDS * count : STATE_WORDS / 4 * (width + height), index);
  if (RESUMES && begin > 0) return State(four_words(STATE_WORDS * index), four_words(STATE_WORDS * index + STATE_WORDS - 4));
  return start_orbit(words_at(0, index));
}

// The layout is that of src/kernel/backends/gpu/fate-words.ts. The label is counted from the lowest, -4.
uint packed_fate(vec3 fate, int iterations) {
  return uint(iterations) | uint(int(fate.x) + 4) << count_bits | uint(WITH_ENDS && is_finite(fate.y)) << 31;
}

void main() {
  int fragment = int(gl_FragCoord.y) * columns + int(gl_FragCoord.x);
  int word = RESUMES || WITH_ENDS ? first_word + (fragment & (1 << word_bits) - 1) : FATE;
  Step now = Step(first_state(min(fragment >> word_bits, count - 1)), false);
  int iterations = begin;
  do {
    now = step_orbit(now.state);
    iterations++;
  } while (iterations < end && !now.ends);

  vec3 fate = finish_orbit(now.state);
  uint bits = now.ends || iterations == max_iter ? packed_fate(fate, iterations) : 0u;
  if (word != FATE) {
    // This picks the vector that holds the word: the end point, the state's high words, or its low words.
    vec4 words = word < STATE ? fate.yzyz : word < STATE + 4 ? now.state.high : now.state.low;
    bits = floatBitsToUint(words[word < STATE ? word - END : (word - STATE) & 3]);
  }
  bytes = vec4(uvec4(bits, bits >> 8, bits >> 16, bits >> 24) & 255u) / 255.0;
}
