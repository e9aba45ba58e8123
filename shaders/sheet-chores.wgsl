// All that is done with a sheet once it is filled. Labels are counted from the lowest.

fn word_at(place: vec2i) -> u32 {
  return textureLoad(sheet, place, 0).x;
}

fn label_in(word: u32) -> u32 {
  return word >> header.count_bits;
}

fn count_in(word: u32) -> u32 {
  return word & ((1u << header.count_bits) - 1u);
}

// The table has a colour for each label and count. A canvas has its top row first, and is `size` large.
@fragment
fn paint(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let word = word_at(header.offset + vec2i(i32(position.x), header.size.y - 1 - i32(position.y)));
  let color = table_word(label_in(word) * (header.max_iter + 1u) + count_in(word));
  return vec4f(unpack4x8unorm(color).zyx, 1.0);
}

@fragment
fn shift(@builtin(position) position: vec4f) -> @location(0) u32 {
  return word_at(vec2i(position.xy) + header.offset);
}

// The table lists some pixels in ascending order, and then their new words.
@fragment
fn replace(@builtin(position) position: vec4f) -> @location(0) u32 {
  let pixel = u32(position.y) * u32(header.size.x) + u32(position.x);
  var low = 0u;
  var high = header.listed - 1u;
  while (low < high) {
    let middle = (low + high) / 2u;
    if (table_word(middle) < pixel) { low = middle + 1u; } else { high = middle; }
  }
  if (table_word(low) != pixel) { discard; }
  return table_word(header.listed + low);
}

// Gives the pixels and the iterations that two labels have in one row. A pixel that was never computed has no count.
@fragment
fn total(@builtin(position) position: vec4f) -> @location(0) vec4u {
  let labels = 2u * u32(position.x) + vec4u(0u, 0u, 1u, 1u);
  var sums = vec4u(0u);
  for (var x = 0; x < header.size.x; x++) {
    let word = word_at(vec2i(x, i32(position.y)));
    let own = vec2u(min(count_in(word), 1u), count_in(word));
    sums += own.xyxy * vec4u(labels == vec4u(label_in(word)));
  }
  return sums;
}

// Gives a bit for each of 128 pixels in a row, which is set if its label is one of the two in `offset`.
@fragment
fn find(@builtin(position) position: vec4f) -> @location(0) vec4u {
  var bits = vec4u(0u);
  for (var k = 0u; k < 128u; k++) {
    let x = 128 * i32(position.x) + i32(k);
    let label = i32(label_in(word_at(vec2i(min(x, header.size.x - 1), i32(position.y)))));
    let is_found = x < header.size.x && any(header.offset == vec2i(label));
    bits |= vec4u(vec4u(k / 32u) == vec4u(0u, 1u, 2u, 3u)) * (u32(is_found) << (k % 32u));
  }
  return bits;
}

// Gives the words of the pixels that the table lists.
@fragment
fn gather(@builtin(position) position: vec4f) -> @location(0) vec4u {
  let pixel = i32(table_word(u32(position.y) * TABLE_WIDTH + u32(position.x)));
  return vec4u(word_at(vec2i(pixel % header.size.x, pixel / header.size.x)));
}
