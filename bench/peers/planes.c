// The limit: the planes in the machine's widest vectors, with fused multiply-adds and glibc's vector functions.
// It is built for REAL = float and double, and speaks as planes.py does.
#include <omp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tgmath.h>
#ifdef __AVX__
#include <immintrin.h>
#endif

#define INLINE static inline __attribute__((always_inline))
#define R(literal) ((REAL)(literal))
#define LANES (int)(__BIGGEST_ALIGNMENT__ / sizeof(REAL))
#define EACH(k, count) _Pragma("GCC unroll 16") for (int k = 0; k < count; k++)

typedef REAL Vector __attribute__((vector_size(__BIGGEST_ALIGNMENT__)));
typedef typeof(_Generic(R(0), float: (int32_t)0, double: (int64_t)0)) Mask __attribute__((vector_size(sizeof(Vector))));
typedef int32_t Integers __attribute__((vector_size(4 * LANES)));
typedef struct { Vector x, y; } Point;

INLINE Vector magnitude(Vector a) { return (Vector)((Mask)a & ~(Mask)(-(Vector){})); }
INLINE Vector norm(Vector x, Vector y) { return x * x + y * y; }
INLINE Mask is_near(Vector x, Vector y) { return norm(x, y) < R(1e-6); }
INLINE Point sum(Point a, Point b) { return (Point){a.x + b.x, a.y + b.y}; }
INLINE Point difference(Point a, Point b) { return (Point){a.x - b.x, a.y - b.y}; }
INLINE Point scaled(REAL s, Point a) { return (Point){s * a.x, s * a.y}; }
INLINE Point product(Point a, Point b) { return (Point){a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x}; }
INLINE Point less_one(Point a) { return (Point){a.x - 1, a.y}; }

INLINE Point over(REAL above, Point a) {
  Vector scale = above / norm(a.x, a.y);
  return (Point){scale * a.x, -scale * a.y};
}

INLINE int any(Mask mask) {
#if __BIGGEST_ALIGNMENT__ == 64
  return _mm512_test_epi32_mask((__m512i)mask, (__m512i)mask);
#elif __BIGGEST_ALIGNMENT__ == 32
  return _mm256_movemask_ps((__m256)mask);
#else
  return (__int128)mask != 0;
#endif
}

// Each job has a step, a test for being at a root, and that root's number. A mask is -1 where it holds.
INLINE Point newton_step(Point z) { return sum(scaled(R(2. / 3), z), over(R(1. / 3), product(z, z))); }
INLINE Mask newton_ends(Point z) { return is_near(z.x - 1, z.y) | is_near(z.x + R(.5), magnitude(z.y) - R(sqrt(.75))); }
INLINE Mask newton_root(Point z) { return (z.x < 0) & (1 - (z.y < 0)); }

INLINE Vector actv_coordinate(Vector x) {
  Vector over_slope = R(.5) / x, y = R(.5) * x + over_slope, z = R(.5) * y + R(.5) / y, chord = x + y;
  return z - (z * z - 1) * ((72 * chord * over_slope - 145) * over_slope + 74 / chord);
}
INLINE Point actv_step(Point z) { return (Point){actv_coordinate(z.x), actv_coordinate(z.y)}; }
INLINE Mask actv_ends(Point z) { return is_near(magnitude(z.x) - 1, magnitude(z.y) - 1); }
INLINE Mask actv_root(Point z) { return ((z.x > 0) & 1) | ((z.y > 0) & 2); }

INLINE Point fnm_step(Point z) {
  REAL x[LANES], y[LANES];
  memcpy(x, &z.x, sizeof x), memcpy(y, &z.y, sizeof y);
#pragma omp simd simdlen(LANES)
  for (int k = 0; k < LANES; k++) {
    REAL size = R(tgamma(1.9) * tgamma(5.1) / 120) * exp(R(-2.05) * log(x[k] * x[k] + y[k] * y[k]));
    REAL angle = R(-4.1) * atan2(y[k], x[k]);
    // Two cosines, since the compiler would merge a sine and a cosine into one scalar call.
    x[k] = size * cos(angle), y[k] = size * cos(angle - R(M_PI_2));
  }
  Point power, square = product(z, z);
  memcpy(&power.x, x, sizeof x), memcpy(&power.y, y, sizeof y);
  return difference(z, product(less_one(product(product(square, square), z)), power));
}
INLINE Mask at_fifth(Point z, double turn) { return is_near(z.x - R(cos(turn)), magnitude(z.y) - R(sin(turn))); }
INLINE Mask fnm_ends(Point z) { return at_fifth(z, 0) | at_fifth(z, .4 * M_PI) | at_fifth(z, .8 * M_PI); }
INLINE Mask fnm_root(Point z) { return (z.x < R(.5)) & (1 - (z.x < 0) + ((z.y < 0) & 2)); }

INLINE Point mcct_step(Point w) {
  Point square = product(w, w), slope = scaled(4, product(square, w)), over_slope = over(1, slope);
  Point u = sum(scaled(R(.75), w), over_slope), u2 = product(u, u), chord = product(sum(w, u), sum(square, u2));
  Point z = difference(u, product(less_one(product(u2, u2)), over(1, difference(sum(chord, chord), slope))));
  Point z2 = product(z, z), weight = difference(over(1, chord), product(less_one(product(chord, over_slope)), over_slope));
  return difference(z, product(less_one(product(z2, z2)), weight));
}
INLINE Mask mcct_ends(Point z) { return is_near(magnitude(z.x) - 1, z.y) | is_near(z.x, magnitude(z.y) - 1); }
INLINE Mask mcct_root(Point z) { return ((z.x + z.y > 0) & 1) | ((z.x - z.y > 0) & 2); }

// So many vectors go side by side. A lane that has ended runs on, and stays at its root. The size is a multiple of 64.
#define PLANE(job, half, limit, together)                                               \
  static void job(int size, int8_t *labels, uint8_t *counts) {                          \
    _Pragma("omp parallel for schedule(dynamic, 4)") for (int i = 0; i < size; i++) {   \
      REAL spacing = R(2. * half / (size - 1));                                         \
      Vector lanes;                                                                     \
      EACH(k, LANES) lanes[k] = k;                                                      \
      for (int j = 0; j < size; j += together * LANES) {                                \
        Point z[together];                                                              \
        Mask running[together], count[together], some = ~(Mask){};                      \
        EACH(v, together) {                                                             \
          z[v] = (Point){(lanes + R(j + v * LANES)) * spacing - half, (Vector){} + i * spacing - half}; \
          running[v] = some, count[v] = (Mask){};                                       \
        }                                                                               \
        for (int n = 0; n < limit && any(some); n++) {                                  \
          some = (Mask){};                                                              \
          EACH(v, together) {                                                           \
            z[v] = job##_step(z[v]), count[v] -= running[v];                            \
            some |= running[v] &= ~job##_ends(z[v]);                                    \
          }                                                                             \
        }                                                                               \
        EACH(v, together) {                                                             \
          Integers root = __builtin_convertvector(job##_root(z[v]) | running[v], Integers); \
          Integers taken = __builtin_convertvector(count[v], Integers);                 \
          size_t at = (size_t)i * size + j + v * LANES;                                 \
          EACH(k, LANES) labels[at + k] = root[k];                                      \
          EACH(k, LANES) counts[at + k] = taken[k];                                     \
        }                                                                               \
      }                                                                                 \
    }                                                                                   \
  }

PLANE(newton, 2, 50, 4)
PLANE(actv, 30, 100, 2)
PLANE(fnm, 2, 20, 2)
PLANE(mcct, 2, 50, 2)

int main(void) {
  char line[4200], job[32], path[4096];
  while (fgets(line, sizeof line, stdin)) {
    int size, fields = sscanf(line, "%*s %31s %d %4095[^\n]", job, &size, path);
    size_t pixels = (size_t)size * size;
    double began = omp_get_wtime();
    int8_t *labels = malloc(2 * pixels);
    (!strcmp(job, "newton") ? newton : !strcmp(job, "actv") ? actv : !strcmp(job, "fnm") ? fnm : mcct)(
        size, labels, (uint8_t *)labels + pixels);
    double seconds = omp_get_wtime() - began;
    FILE *file = fields == 3 ? fopen(path, "wb") : NULL;
    if (file) fwrite(labels, 1, pixels, file), fclose(file);
    free(labels);
    printf("%g\n", seconds);
    fflush(stdout);
  }
}
