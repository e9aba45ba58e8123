// The passes of sheet-chores.wgsl, which explains them. CHORE names the one to run, and RESULT is its type.

out RESULT result;

uint word_at(ivec2 place) {
  return texelFetch(sheet, place, 0).x;
}

int label_in(uint word) {
  return int(word >> count_bits);
}

int count_in(uint word) {
  return int(word) & (1 << count_bits) - 1;
}

vec4 paint(ivec2 place) {
  uint word = word_at(offset + place);
  uint color = table_word(label_in(word) * (max_iter + 1) + count_in(word));
  return vec4(vec3(uvec3(color >> 16, color >> 8, color) & 255u) / 255.0, 1.0);
}

uint shift(ivec2 place) {
  return word_at(place + offset);
}

uint replace(ivec2 place) {
  uint pixel = uint(place.y * size.x + place.x);
  int low = 0;
  int high = listed - 1;
  while (low < high) {
    int middle = (low + high) >> 1;
    if (table_word(middle) < pixel) low = middle + 1;
    else high = middle;
  }
  if (table_word(low) != pixel) discard;
  return table_word(listed + low);
}

uvec4 total(ivec2 place) {
  ivec4 labels = 2 * place.x + ivec4(0, 0, 1, 1);
  uvec4 sums = uvec4(0);
  for (int x = 0; x < size.x; x++) {
    uint word = word_at(ivec2(x, place.y));
    uvec2 own = uvec2(min(count_in(word), 1), count_in(word));
    sums += own.xyxy * uvec4(equal(labels, ivec4(label_in(word))));
  }
  return sums;
}

uvec4 find(ivec2 place) {
  uvec4 bits = uvec4(0);
  for (int k = 0; k < 128; k++) {
    int x = 128 * place.x + k;
    int label = label_in(word_at(ivec2(min(x, size.x - 1), place.y)));
    bool is_found = x < size.x && any(equal(offset, ivec2(label)));
    bits |= uvec4(equal(ivec4(k >> 5), ivec4(0, 1, 2, 3))) * (uint(is_found) << (k & 31));
  }
  return bits;
}

uvec4 gather(ivec2 place) {
  int pixel = int(table_word((place.y << TABLE_WIDTH_BITS) + place.x));
  return uvec4(word_at(ivec2(pixel % size.x, pixel / size.x)));
}

void main() {
  result = CHORE(ivec2(gl_FragCoord.xy));
}
