// What every pass over a sheet is given. The fields are explained in sheet.wgsl.

precision highp float;
precision highp int;

layout(std140) uniform Header {
  int zero;
  int max_iter;
  int count_bits;
  int listed;
  int roots;
  int roots_rows;
  int quadrature;
  int quadrature_rows;
  ivec2 offset;
  ivec2 size;
  vec4 origin;
  vec4 steps[3];
  vec4 uniforms[UNIFORM_VECTORS];
};

uniform highp usampler2D table;
uniform highp usampler2D sheet;

const int TABLE_WIDTH_BITS = 11;

uint table_word(int at) {
  return texelFetch(table, ivec2(at & (1 << TABLE_WIDTH_BITS) - 1, at >> TABLE_WIDTH_BITS), 0).x;
}
