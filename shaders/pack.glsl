// The work of pack.wgsl as two fragment shaders. The host supplies IN_BYTES, STRETCH and COUNTS_LABELS.
//
// The first turns the fate words that orbit.glsl drew into labels and iteration counts, a vector of each for a fragment.
// The second reads those, and gives the totals of four labels over STRETCH vectors.

precision highp float;
precision highp int;

const int ORBITS_IN_VECTOR = IN_BYTES ? 16 : 4;
const uvec4 BYTE_PLACES = uvec4(0, 8, 16, 24);

// These are the labels and the iteration counts, or the totals of both.
layout(location = 0) out uvec4 first_result;
layout(location = 1) out uvec4 second_result;

#if COUNTS_LABELS

uniform highp usampler2D labels;
uniform highp usampler2D iterations;
// The fragments in a row of a table.
uniform int row_length;

uvec4 wanted;

// An orbit that has not ended has a count of 0, and is in no total.
void count_orbit(uint label, uint count) {
  uvec4 matches = uvec4(equal(uvec4(label), wanted));
  first_result += matches & uint(count != 0u);
  second_result += -matches & count;
}

void count_word(uint label, uint count) {
  if (!IN_BYTES) {
    count_orbit(label, count);
    return;
  }
  uvec4 four_labels = uvec4(label) >> BYTE_PLACES & 255u;
  uvec4 four_counts = uvec4(count) >> BYTE_PLACES & 255u;
  count_orbit(four_labels.x, four_counts.x);
  count_orbit(four_labels.y, four_counts.y);
  count_orbit(four_labels.z, four_counts.z);
  count_orbit(four_labels.w, four_counts.w);
}

void main() {
  ivec2 place = ivec2(gl_FragCoord.xy);
  int stretch = place.x / row_length;
  // The lowest label is -4.
  wanted = uvec4(4 * (place.x - stretch * row_length) + ivec4(-4, -3, -2, -1)) & (IN_BYTES ? 255u : ~0u);
  first_result = uvec4(0);
  second_result = uvec4(0);
  for (int k = 0; k < STRETCH; k++) {
    ivec2 at = ivec2(STRETCH * stretch + k, place.y);
    uvec4 label = texelFetch(labels, at, 0);
    uvec4 count = texelFetch(iterations, at, 0);
    count_word(label.x, count.x);
    count_word(label.y, count.y);
    count_word(label.z, count.z);
    count_word(label.w, count.w);
  }
}

#else

uniform highp sampler2D fates;
// The fragments in a row of `fates`, and in a row of this draw.
uniform int columns;
uniform int width;
uniform int count;
uniform int count_bits;

// The next orbit, and its place in `fates`.
int orbit;
ivec2 place;

uint take_fate() {
  uvec4 parts = uvec4(ivec4(texelFetch(fates, place, 0) * 255.0 + 0.5)) << BYTE_PLACES;
  place = place.x + 1 == columns ? ivec2(0, place.y + 1) : ivec2(place.x + 1, place.y);
  return orbit++ < count ? parts.x | parts.y | parts.z | parts.w : 0u;
}

// Gives a label and a count.
uvec2 take_orbit() {
  uint fate = take_fate();
  return uvec2((fate >> count_bits) - 4u, fate & (1u << count_bits) - 1u);
}

// Gives a word of labels and a word of counts.
uvec2 take_word() {
  if (!IN_BYTES) return take_orbit();
  uvec2 word = take_orbit() & 255u;
  word |= (take_orbit() & 255u) << 8;
  word |= (take_orbit() & 255u) << 16;
  return word | take_orbit() << 24;
}

void main() {
  orbit = ORBITS_IN_VECTOR * (int(gl_FragCoord.y) * width + int(gl_FragCoord.x));
  place = ivec2(orbit % columns, orbit / columns);
  uvec2 a = take_word();
  uvec2 b = take_word();
  uvec2 c = take_word();
  uvec2 d = take_word();
  first_result = uvec4(a.x, b.x, c.x, d.x);
  second_result = uvec4(a.y, b.y, c.y, d.y);
}

#endif
