"""The benchmark's planes in numba and NumPy, each simplified by hand.

Reads lines of `PEER JOB SIZE [FILE]`, answers each with the seconds taken, and writes the labels to FILE as int8.
`planes.py SIZE FILE.png` instead draws Newton's plane once, with Pillow.
"""
import cmath
import math
import sys
import time

import numba
import numpy as np

inline = numba.njit(error_model="numpy")
TOL2 = 1e-6
HEIGHT = math.sqrt(0.75)


@inline
def norm(z):
    return z.real * z.real + z.imag * z.imag


@inline
def inverse(z):
    scale = 1 / norm(z)
    return complex(z.real * scale, -z.imag * scale)


@inline
def newton(x, y):
    for count in range(1, 51):
        u, v = x * x - y * y, (x + x) * y
        scale = (1 / 3) / (u * u + v * v)
        x, y = (2 / 3) * x + scale * u, (2 / 3) * y - scale * v
        if (x - 1) ** 2 + y * y < TOL2:
            return 0, count
        if (x + 0.5) ** 2 + (abs(y) - HEIGHT) ** 2 < TOL2:
            return 1 + (y < 0), count
    return -1, 50


@inline
def actv_step(x):
    over_slope = 0.5 / x
    y = 0.5 * x + over_slope
    z = y - (y * y - 1) / (y + y)
    chord = x + y
    return z - (z * z - 1) * ((72 * chord * over_slope - 145) * over_slope + 74 / chord)


@inline
def actv(x, y):
    for count in range(1, 101):
        x, y = actv_step(x), actv_step(y)
        if (abs(x) - 1) ** 2 + (abs(y) - 1) ** 2 < TOL2:
            return (x > 0) + 2 * (y > 0), count
    return -1, 100


FNM_FACTOR = math.gamma(1.9) * math.gamma(5.1) / 120
FIFTH_X, FIFTH_Y = np.cos(0.4 * np.pi * np.arange(3)), np.sin(0.4 * np.pi * np.arange(3))


@inline
def fnm(x, y):
    z = complex(x, y)
    for count in range(1, 21):
        square = z * z
        power = cmath.rect(FNM_FACTOR * math.exp(-2.05 * math.log(norm(z))), -4.1 * math.atan2(z.imag, z.real))
        z -= (square * square * z - 1) * power
        for k in range(3):
            if (z.real - FIFTH_X[k]) ** 2 + (abs(z.imag) - FIFTH_Y[k]) ** 2 < TOL2:
                return (5 - k) % 5 if z.imag < 0 else k, count
    return -1, 20


@inline
def mcct(x, y):
    w = complex(x, y)
    for count in range(1, 51):
        square = w * w
        slope = 4 * square * w
        over_slope = inverse(slope)
        u = 0.75 * w + over_slope
        u2 = u * u
        chord = (w + u) * (square + u2)
        z = u - (u2 * u2 - 1) * inverse(chord + chord - slope)
        z2 = z * z
        w = z - (z2 * z2 - 1) * ((1 - chord * over_slope) * over_slope + inverse(chord))
        x, y = abs(w.real), abs(w.imag)
        if (max(x, y) - 1) ** 2 + min(x, y) ** 2 < TOL2:
            return (w.real < 0) + 0 if x > y else 2 + (w.imag < 0), count
    return -1, 50


@inline
def exponential(x, y):
    for count in range(1, 51):
        size = math.exp(-x)
        x, y = x - 1 + size * math.cos(y), y - size * math.sin(y)
        turns = np.rint(y / (2 * math.pi))
        if x * x + (y - 2 * math.pi * turns) ** 2 < TOL2:
            return int(abs(turns) % 100), count
        if not math.isfinite(x):
            break
    return -1, 50


@inline
def parameter(x, y):
    """Chebyshev-Halley on z^2 - 1, from a free critical point of Cordero, Torregrosa and Vindel (2013)."""
    a = complex(x, y)
    critical = (3 - 4 * a + 2 * a * a + cmath.sqrt(a * (((4 * a - 16) * a + 19) * a - 6))) * inverse(3 * (a - 1))
    z = (1 + critical) * inverse(1 - critical)
    for count in range(1, 51):
        square = z * z
        value = square - 1
        z -= value * (4 * square + (1 - 2 * a) * value) * inverse(4 * z * (2 * square - a * value))
        if (abs(z.real) - 1) ** 2 + z.imag * z.imag < TOL2:
            return 0, count
    return -1, 50


# Double-doubles as pairs (Dekker 1971).
@inline
def renormal(high, low):
    total = high + low
    return total, low - (total - high)


@inline
def add(a, b):
    total = a[0] + b[0]
    part = total - a[0]
    return renormal(total, (a[0] - (total - part)) + (b[0] - part) + a[1] + b[1])


@inline
def halves(a):
    spread = 134217729.0 * a
    high = spread - (spread - a)
    return high, a - high


@inline
def mul(a, b):
    (p, q), (r, s), product = halves(a[0]), halves(b[0]), a[0] * b[0]
    return renormal(product, ((p * r - product) + p * s + q * r) + q * s + a[0] * b[1] + a[1] * b[0])


@inline
def neg(a):
    return -a[0], -a[1]


THIRD = (1 / 3, 1.850371707708594e-17)
TWO_THIRDS = (2 / 3, 3.700743415417188e-17)
CENTRE = (-0.7937005259840998, 5.4345040970989115e-17)


@inline
def deep(dx, dy):
    x, y = add(CENTRE, (dx, 0.0)), (dy, 0.0)
    for count in range(1, 301):
        u, v = add(mul(x, x), neg(mul(y, y))), mul((2 * x[0], 2 * x[1]), y)
        size = add(mul(u, u), mul(v, v))
        guess = THIRD[0] / size[0]
        scale = renormal(guess, add(THIRD, neg(mul(size, (guess, 0.0))))[0] / size[0])
        x, y = add(mul(TWO_THIRDS, x), mul(scale, u)), add(mul(TWO_THIRDS, y), neg(mul(scale, v)))
        if (x[0] - 1) ** 2 + y[0] ** 2 < TOL2:
            return 0, count
        if (x[0] + 0.5) ** 2 + (abs(y[0]) - HEIGHT) ** 2 < TOL2:
            return 1 + (y[0] < 0), count
    return -1, 300


def on_all_cores(pixel):
    @numba.njit(parallel=True, error_model="numpy")
    def plane(xs, ys):
        labels, counts = np.empty((ys.size, xs.size), np.int8), np.empty((ys.size, xs.size), np.uint8)
        for i in numba.prange(ys.size):
            for j in range(xs.size):
                labels[i, j], counts[i, j] = pixel(xs[j], ys[i])
        return labels, counts

    return plane


def numpy_newton(xs, ys):
    z = (xs + 1j * ys[:, None]).ravel()
    labels, counts, active = np.full(z.size, -1, np.int8), np.full(z.size, 50, np.uint8), np.arange(z.size)
    for count in range(1, 51):
        z = (2 / 3) * z + (1 / 3) / (z * z)
        right = z.real > 0.25
        done = np.where(right, (z.real - 1) ** 2 + z.imag**2, (z.real + 0.5) ** 2 + (abs(z.imag) - HEIGHT) ** 2) < TOL2
        labels[active[done]], counts[active[done]] = np.where(right[done], 0, 1 + (z.imag[done] < 0)), count
        z, active = z[~done], active[~done]
    return labels, counts


WINDOWS = {
    newton: (-2, 2, -2, 2),
    actv: (-30, 30, -30, 30),
    fnm: (-2, 2, -2, 2),
    mcct: (-2, 2, -2, 2),
    exponential: (-2, 6, -8, 8),
    parameter: (-1, 5, -3, 3),
    deep: (-1e-20, 1e-20, -1e-20, 1e-20),
}
PLANES = {("numba", pixel.__name__): (on_all_cores(pixel), window) for pixel, window in WINDOWS.items()}
PLANES["numpy", "newton"] = numpy_newton, WINDOWS[newton]


def compute(peer, job, size):
    plane, (left, right, bottom, top) = PLANES[peer, job]
    return plane(np.linspace(left, right, int(size)), np.linspace(bottom, top, int(size)))


def export(size, path):
    from PIL import Image

    labels, counts = compute("numba", "newton", size)
    light = 0.25 + 0.75 / (1 + np.maximum(0, np.arange(51) - 1) / 10)
    colours = np.array([(230, 159, 0), (86, 180, 233), (0, 158, 115), (0, 0, 0)])[:, None] * light[:, None]
    Image.fromarray(np.rint(colours).astype(np.uint8)[labels[::-1], counts[::-1]]).save(path)


def serve():
    for line in sys.stdin:
        peer, job, size, *path = line.rstrip("\n").split(" ", 3)
        began = time.perf_counter()
        with np.errstate(all="ignore"):
            labels, _ = compute(peer, job, size)
        seconds = time.perf_counter() - began
        if path:
            labels.tofile(path[0])
        print(seconds, flush=True)


if __name__ == "__main__":
    export(*sys.argv[1:]) if sys.argv[1:] else serve()
