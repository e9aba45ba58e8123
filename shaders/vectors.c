// The IR's operations on the machine's widest vectors, with the same bits as src/kernel/backends/wasm/lanes.ts gives.
// The emitter defines WORD_BITS. Single instructions are written as assembly, since immintrin.h takes longer to compile
// than a whole kernel, and gcc and clang spell their builtins differently.

#define INLINE static inline __attribute__((always_inline, unused))

#if defined(__AVX512F__) && defined(__AVX512DQ__)
#define ON_AVX512
#define VECTOR_BYTES 64
#elif defined(__AVX2__) && defined(__FMA__)
#define ON_AVX2
#define VECTOR_BYTES 32
#else
#if defined(__aarch64__)
#define ON_NEON
#endif
#define VECTOR_BYTES 16
#endif

#if WORD_BITS == 64
typedef double Word;
typedef unsigned long long WordBits;
#define FRACTION_BITS 52
#define EXPONENT_BIAS 1023
#define X86(instruction) instruction "pd"
#define ARM(operand) "%" #operand ".2d"
#else
typedef float Word;
typedef unsigned WordBits;
#define FRACTION_BITS 23
#define EXPONENT_BIAS 127
#define X86(instruction) instruction "ps"
#define ARM(operand) "%" #operand ".4s"
#endif

#define LANES (VECTOR_BYTES * 8 / WORD_BITS)
#define SIGN_BIT ((WordBits)1 << (WORD_BITS - 1))
#define EXPONENT_FIELD ((WordBits)(2 * EXPONENT_BIAS + 1) << FRACTION_BITS)
// Added to this, a small whole number stands in the low bits of the significand.
#define MAGIC ((Word)((WordBits)1 << FRACTION_BITS))

typedef Word Vector __attribute__((vector_size(VECTOR_BYTES)));
typedef WordBits Bits __attribute__((vector_size(VECTOR_BYTES)));
typedef int Integers __attribute__((vector_size(VECTOR_BYTES)));
// These two may lie anywhere in an array.
typedef Word LooseVector __attribute__((vector_size(VECTOR_BYTES), aligned(4), may_alias));
typedef int LooseLanes __attribute__((vector_size(4 * LANES), aligned(4), may_alias));

// Subtracting zero keeps the sign of a zero, which adding it would not.
INLINE Vector splat(Word value) { return value - (Vector){0}; }
INLINE Vector load(const Word *from) { return *(const LooseVector *)from; }
INLINE void store(Word *to, Vector a) { *(LooseVector *)to = a; }
INLINE void store_integers(int *to, Vector a) { *(LooseLanes *)to = __builtin_convertvector(a, LooseLanes); }
INLINE Vector absolute(Vector a) { return (Vector)((Bits)a & ~SIGN_BIT); }
INLINE Vector exponent_field(Vector a) { return (Vector)((Bits)a & EXPONENT_FIELD); }

// A condition is a Mask. `lanes_of` gives it as one bit a lane, and `pick` takes a where it holds and b elsewhere.
#ifdef ON_AVX512

#if WORD_BITS == 64
typedef unsigned char Mask;
#else
typedef unsigned short Mask;
#endif
#define COMPARISON(name, instruction)                                        \
  INLINE Mask name(Vector a, Vector b) {                                     \
    Mask result;                                                             \
    __asm__(X86(instruction) " %2, %1, %0" : "=k"(result) : "v"(a), "v"(b)); \
    return result;                                                           \
  }
COMPARISON(is_less, "vcmplt")
COMPARISON(is_at_most, "vcmple")
COMPARISON(is_equal, "vcmpeq")
INLINE Mask is_nonfinite(Vector a) {
  Mask result;
  // The classes 0x99 are the two infinities and the two kinds of NaN.
  __asm__(X86("vfpclass") " $0x99, %1, %0" : "=k"(result) : "v"(a));
  return result;
}
INLINE Vector pick(Mask mask, Vector a, Vector b) {
  Vector result;
  __asm__(X86("vblendm") " %1, %2, %0%{%3%}" : "=v"(result) : "v"(a), "v"(b), "Yk"(mask));
  return result;
}
INLINE unsigned lanes_of(Mask mask) { return mask; }
INLINE int any(Mask mask) { return mask != 0; }
INLINE int any_bit(Integers a) {
  unsigned short result;
  __asm__("vptestmd %1, %1, %0" : "=k"(result) : "v"(a));
  return result != 0;
}
#define EVERY_LANE ((Mask)-1)

#else

typedef Bits Mask;
INLINE Mask is_less(Vector a, Vector b) { return (Mask)(a < b); }
INLINE Mask is_at_most(Vector a, Vector b) { return (Mask)(a <= b); }
INLINE Mask is_equal(Vector a, Vector b) { return (Mask)(a == b); }
INLINE Mask is_nonfinite(Vector a) { return is_equal(exponent_field(a), splat(__builtin_inf())); }
#define EVERY_LANE (~(Mask){0})

#ifdef ON_AVX2
INLINE Vector pick(Mask mask, Vector a, Vector b) {
  Vector result;
  __asm__(X86("vblendv") " %3, %1, %2, %0" : "=x"(result) : "x"(a), "x"(b), "x"(mask));
  return result;
}
INLINE unsigned lanes_of(Mask mask) {
  unsigned result;
  __asm__(X86("vmovmsk") " %1, %0" : "=r"(result) : "x"(mask));
  return result;
}
INLINE int any(Mask mask) { return lanes_of(mask) != 0; }
INLINE int any_bit(Integers a) { return any((Mask)((Bits)a != 0)); }
#else
INLINE Vector pick(Mask mask, Vector a, Vector b) { return (Vector)((mask & (Bits)a) | (~mask & (Bits)b)); }
INLINE unsigned lanes_of(Mask mask) {
  unsigned result = 0;
  for (int lane = 0; lane < LANES; lane++) result |= (unsigned)(mask[lane] & 1) << lane;
  return result;
}
INLINE int any_bit(Integers a) {
  typedef unsigned long long Halves __attribute__((vector_size(16)));
  return (((Halves)a)[0] | ((Halves)a)[1]) != 0;
}
INLINE int any(Mask mask) { return any_bit((Integers)mask); }
#endif

#endif

INLINE Mask is_finite(Vector a) { return is_less(absolute(a), splat(__builtin_inf())); }
INLINE Mask is_true(Vector a) { return ~is_equal(a, splat(0)); }

// The first half of the significand, rounded in float64 so that the rest has no more bits than it has.
INLINE Vector leading(Vector a) {
  WordBits grain = (WordBits)1 << (FRACTION_BITS + 2) / 2;
  return (Vector)(((Bits)a + (WORD_BITS == 64 ? grain / 2 : 0)) & -grain);
}

// `least` and `greatest` give a where either is NaN. `nearest` rounds halves to even. `product_error` is a b - product.
#if defined(ON_AVX512) || defined(ON_AVX2)

#ifdef ON_AVX512
#define ROUND "vrndscale"
#else
#define ROUND "vround"
#endif
INLINE Vector least(Vector a, Vector b) {
  Vector result;
  __asm__(X86("vmin") " %1, %2, %0" : "=v"(result) : "v"(a), "v"(b));
  return result;
}
INLINE Vector greatest(Vector a, Vector b) {
  Vector result;
  __asm__(X86("vmax") " %1, %2, %0" : "=v"(result) : "v"(a), "v"(b));
  return result;
}
INLINE Vector square_root(Vector a) {
  Vector result;
  __asm__(X86("vsqrt") " %1, %0" : "=v"(result) : "v"(a));
  return result;
}
INLINE Vector nearest(Vector a) {
  Vector result;
  __asm__(X86(ROUND) " $8, %1, %0" : "=v"(result) : "v"(a));
  return result;
}
INLINE Vector product_error(Vector a, Vector b, Vector product) {
  __asm__(X86("vfmsub231") " %2, %1, %0" : "+v"(product) : "v"(a), "v"(b));
  return product;
}

#else

INLINE Vector least(Vector a, Vector b) { return pick(is_less(b, a), b, a); }
INLINE Vector greatest(Vector a, Vector b) { return pick(is_less(a, b), b, a); }

#ifdef ON_NEON
INLINE Vector square_root(Vector a) {
  __asm__("fsqrt " ARM(0) ", " ARM(0) : "+w"(a));
  return a;
}
INLINE Vector nearest(Vector a) {
  __asm__("frintn " ARM(0) ", " ARM(0) : "+w"(a));
  return a;
}
INLINE Vector product_error(Vector a, Vector b, Vector product) {
  Vector sum = -product;
  __asm__("fmla " ARM(0) ", " ARM(1) ", " ARM(2) : "+w"(sum) : "w"(a), "w"(b));
  return sum;
}
#else
INLINE Vector square_root(Vector a) {
  // A float32 root that is rounded from the float64 one is still correctly rounded.
  for (int lane = 0; lane < LANES; lane++) a[lane] = (Word)__builtin_sqrt(a[lane]);
  return a;
}
INLINE Vector nearest(Vector a) {
  Vector size = (absolute(a) + MAGIC) - MAGIC;
  return pick(is_less(absolute(a), splat(MAGIC)), (Vector)((Bits)size | ((Bits)a & SIGN_BIT)), a);
}
// Without a fused multiply-add, this is Dekker's sum of the products of the halves.
INLINE Vector product_error(Vector a, Vector b, Vector product) {
  Vector a_head = leading(a), a_tail = a - a_head;
  Vector b_head = leading(b), b_tail = b - b_head;
  return a_head * b_head - product + a_head * b_tail + a_tail * b_head + a_tail * b_tail;
}
#endif

#endif

// Flipping the bits of the exponent field turns 2^e into 2^(1 - e).
INLINE Vector unit_scale(Vector a, Vector b) {
  return least((Vector)(~(Bits)a & EXPONENT_FIELD), (Vector)(~(Bits)b & EXPONENT_FIELD));
}

// The biased exponent is shifted from the low bits into its field, and `binade` is the way back.
INLINE Vector power_of_two(Vector a) { return (Vector)((Bits)(a + (MAGIC + EXPONENT_BIAS)) << FRACTION_BITS); }
INLINE Vector binade(Vector a) {
  return (Vector)((Bits)exponent_field(a) >> FRACTION_BITS | (Bits)splat(MAGIC)) - (MAGIC + EXPONENT_BIAS);
}
