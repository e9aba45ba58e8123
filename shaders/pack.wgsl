// Turns the fate words of a tile into labels, iteration counts and totals. See src/kernel/backends/gpu/packing.ts.
// The host supplies IN_BYTES and STRETCH.
//
// An invocation takes STRETCH orbits and eight labels. It writes its own row of totals, so nothing is atomic, and no sum
// outgrows a word.

// Each place in `packed` is counted in vectors.
struct Layout {
  count: u32,
  count_bits: u32,
  // The vectors in a row of a table.
  row_length: u32,
  iterations: u32,
  pixel_table: u32,
  iteration_table: u32,
}

@group(0) @binding(0) var<uniform> header: Layout;
@group(0) @binding(1) var<storage, read> fates: array<vec4u>;
@group(0) @binding(2) var<storage, read_write> packed: array<vec4u>;

// The totals of four labels.
struct Totals {
  pixels: vec4u,
  iterations: vec4u,
}

// An orbit that has not ended has this for its label, and so is in no total.
const NO_LABEL = 0xffffffffu;

var<private> tile: Layout;
// The first four of this invocation's labels, counted from the lowest.
var<private> wanted: vec4u;
var<private> low: Totals;
var<private> high: Totals;

fn added(totals: Totals, matches: vec4<bool>, iterations: u32) -> Totals {
  return Totals(totals.pixels + vec4u(matches), totals.iterations + select(vec4u(), vec4u(iterations), matches));
}

fn count_orbit(label: u32, iterations: u32) {
  low = added(low, vec4u(label) == wanted, iterations);
  high = added(high, vec4u(label) == wanted + 4u, iterations);
}

struct Four {
  labels: vec4u,
  iterations: vec4u,
}

// Reads four orbits, and adds them to the totals.
fn take_four(at: u32) -> Four {
  let is_in_tile = 4u * at + vec4u(0u, 1u, 2u, 3u) < vec4u(tile.count);
  let words = select(vec4u(), fates[at], is_in_tile);
  let labels = select(words >> vec4u(tile.count_bits), vec4u(NO_LABEL), words == vec4u());
  let iterations = words & vec4u((1u << tile.count_bits) - 1u);
  count_orbit(labels.x, iterations.x);
  count_orbit(labels.y, iterations.y);
  count_orbit(labels.z, iterations.z);
  count_orbit(labels.w, iterations.w);
  // The lowest label is -4.
  return Four(labels - 4u, iterations);
}

fn word_of(values: vec4u) -> u32 {
  let bytes = (values & vec4u(255u)) << vec4u(0u, 8u, 16u, 24u);
  return bytes.x | bytes.y | bytes.z | bytes.w;
}

// Gives one vector of the labels, and one of the counts.
fn take_vector(at: u32) -> Four {
  if (!IN_BYTES) { return take_four(at); }
  let a = take_four(4u * at);
  let b = take_four(4u * at + 1u);
  let c = take_four(4u * at + 2u);
  let d = take_four(4u * at + 3u);
  return Four(
    vec4u(word_of(a.labels), word_of(b.labels), word_of(c.labels), word_of(d.labels)),
    vec4u(word_of(a.iterations), word_of(b.iterations), word_of(c.iterations), word_of(d.iterations)),
  );
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  tile = header;
  wanted = 8u * id.y + vec4u(0u, 1u, 2u, 3u);
  const VECTORS = STRETCH / select(4u, 16u, IN_BYTES);
  // The invocations of a group take turns, so that they read neighbouring memory.
  let first = (id.x / 64u) * 64u * VECTORS + id.x % 64u;
  for (var k = 0u; k < VECTORS; k++) {
    let at = first + 64u * k;
    let taken = take_vector(at);
    if (id.y == 0u && at < tile.iterations) {
      packed[at] = taken.labels;
      packed[tile.iterations + at] = taken.iterations;
    }
  }
  let entry = id.x * tile.row_length + 2u * id.y;
  packed[tile.pixel_table + entry] = low.pixels;
  packed[tile.pixel_table + entry + 1u] = high.pixels;
  packed[tile.iteration_table + entry] = low.iterations;
  packed[tile.iteration_table + entry + 1u] = high.iterations;
}
