// What the generated code calls. The reasons are those given in elementary.wgsl.

const uint EXPONENT_BITS = 0x7f800000u;

float from_bits(uint bits) {
  return uintBitsToFloat(bits | uint(zero));
}

float infinity() {
  return from_bits(EXPONENT_BITS);
}

float not_a_number() {
  return from_bits(0x7fc00000u);
}

float opaque(float x) {
  return uintBitsToFloat(floatBitsToUint(x) ^ uint(zero));
}

float leading(float x) {
  return uintBitsToFloat(floatBitsToUint(x) & 0xfffff000u);
}

uint exponent_bits(float x) {
  return floatBitsToUint(x) & EXPONENT_BITS;
}

// The second term is 0. It is there because ANGLE on Metal assumes finite numbers in a shader that never calls isinf.
bool is_finite(float x) {
  return exponent_bits(x) != EXPONENT_BITS + uint(isinf(float(zero)));
}

float binade(float x) {
  return float(int(exponent_bits(x) >> 23) - 127);
}

float power_of_two(float exponent) {
  return intBitsToFloat((int(exponent) + 127) << 23);
}

float unit_scale(float a, float b) {
  return uintBitsToFloat(max(exponent_bits(a), exponent_bits(b)) ^ EXPONENT_BITS);
}

float checked_sqrt(float x) {
  return x < 0.0 ? not_a_number() : sqrt(x);
}

float checked_log(float x) {
  return x < 0.0 ? not_a_number() : x == 0.0 ? -infinity() : is_finite(x) ? log(x) : x;
}
