// What the generated code calls. Drivers disagree about NaN, infinity and arguments outside a domain, so those cases
// are decided here, on the bits.

const EXPONENT_BITS = 0x7f800000u;

// A literal with these bits is a compile error, so they pass through a uniform.
fn from_bits(bits: u32) -> f32 {
  return bitcast<f32>(bits | tile.zero);
}

fn infinity() -> f32 {
  return from_bits(EXPONENT_BITS);
}

fn not_a_number() -> f32 {
  return from_bits(0x7fc00000u);
}

// The compiler cannot know that this changes nothing, so it cannot simplify away the rounding error of a sum.
fn opaque(x: f32) -> f32 {
  return bitcast<f32>(bitcast<u32>(x) ^ tile.zero);
}

// This keeps the first twelve bits, so that the product of two such halves is exact.
fn leading(x: f32) -> f32 {
  return bitcast<f32>(bitcast<u32>(x) & 0xfffff000u);
}

fn exponent_bits(x: f32) -> u32 {
  return bitcast<u32>(x) & EXPONENT_BITS;
}

fn is_finite(x: f32) -> bool {
  return exponent_bits(x) != EXPONENT_BITS;
}

// floor(log2 |x|), for a normal number.
fn binade(x: f32) -> f32 {
  return f32(i32(exponent_bits(x) >> 23u) - 127);
}

// The built-in exp2 need not be exact.
fn power_of_two(exponent: f32) -> f32 {
  return bitcast<f32>((i32(exponent) + 127) << 23u);
}

// The power of two that takes max(|a|, |b|) into [2, 4). Flipping the exponent's bits turns 2^e into 2^(1 - e).
fn unit_scale(a: f32, b: f32) -> f32 {
  return bitcast<f32>(max(exponent_bits(a), exponent_bits(b)) ^ EXPONENT_BITS);
}

fn checked_sqrt(x: f32) -> f32 {
  return select(sqrt(x), not_a_number(), x < 0.0);
}

fn checked_log(x: f32) -> f32 {
  let positive = select(x, log(x), is_finite(x));
  return select(select(positive, -infinity(), x == 0.0), not_a_number(), x < 0.0);
}
