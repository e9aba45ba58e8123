"""Newton and MCCT(1) on the problems of Algorithms 16(3), 163 (2023), as one would write them with mpmath.

Jacobians are given by hand, and each matrix is factored once. Prints the iterations, the last step and the time.
"""

import json
import sys
import time

from mpmath import atan, cos, exp, log, matrix, mp, mpf, norm, sin

mp.dps = 2000
TOL = mpf("1e-200")


def f5(x):
    squares = [part**2 for part in x]
    total = sum(squares)
    return [atan(part) + 1 - 2 * (total - square) for part, square in zip(x, squares)]


PROBLEMS = {
    "F1": (
        lambda x: [exp(x[0]) * exp(x[1]) + x[0] * cos(x[1]), x[0] + x[1] - 1],
        lambda x: [[(e := exp(x[0]) * exp(x[1])) + cos(x[1]), e - x[0] * sin(x[1])], [1, 1]],
        ["2.5", "-1.5"],
    ),
    "F2": (
        lambda x: [sin(x[0]) + x[1] ** 2 + log(x[2]) - 7, 3 * x[0] + 2 ** x[1] - x[2] ** -3 + 1, x[0] + x[1] + x[2] - 5],
        lambda x: [[cos(x[0]), 2 * x[1], 1 / x[2]], [3, 2 ** x[1] * log(2), 3 * x[2] ** -4], [1, 1, 1]],
        [-2, 2, 4],
    ),
    "F3": (
        lambda x: [x[0] + exp(x[1]) - cos(x[1]), 3 * x[0] - x[1] - sin(x[1])],
        lambda x: [[1, exp(x[1]) + sin(x[1])], [3, -1 - cos(x[1])]],
        ["-17.76", "-17.78"],
    ),
    "F4": (
        lambda x: [x[j] * x[k] + x[3] * (x[j] + x[k]) for j, k in [(1, 2), (0, 2), (0, 1)]]
        + [x[0] * x[1] + x[0] * x[2] + x[1] * x[2] - 1],
        lambda x: [[0 if i == j else sum(x[k] for k in range(4) if k not in (i, j)) for j in range(4)] for i in range(4)],
        [1, 1, 1, 1],
    ),
    "F5": (
        f5,
        lambda x: [[1 / (1 + x[i] ** 2) if i == j else -4 * x[j] for j in range(20)] for i in range(20)],
        [1] * 20,
    ),
}


def solver(rows):
    factors, order = mp.LU_decomp(rows.copy())
    return lambda right: mp.U_solve(factors, mp.L_solve(factors, right.copy(), order))


def divided_difference(f, x, y, at_x):
    columns, corner, before = matrix(len(x)), x.copy(), at_x
    for j in range(len(x)):
        corner[j] = y[j]
        after = f(corner)
        columns[:, j] = (after - before) / (y[j] - x[j])
        before = after
    return columns, before


def newton(f, jacobian, x, at_x):
    return x - solver(jacobian(x))(at_x)


def mcct(f, jacobian, x, at_x):
    a = jacobian(x)
    solve = solver(a)
    y = x - solve(at_x)
    d, at_y = divided_difference(f, x, y, at_x)
    z = y - solver(2 * d - a)(at_y)
    w = solve(f(z))
    return z - w - 2 * (w - solve(d * w))


def main(problem, method):
    values, partials, start = PROBLEMS[problem]
    f, jacobian = (lambda x: matrix(values(x))), (lambda x: matrix(partials(x)))
    x = matrix([mpf(part) for part in start])
    # Its tables and constants are made here, as ours are in earlier rounds.
    f(x + matrix([mpf("0.1")] * len(x)))
    began = time.perf_counter()
    at_x = f(x)
    for iterations in range(1, 101):
        before, x = x, {"newton": newton, "mcct": mcct}[method](f, jacobian, x, at_x)
        at_x, step = f(x), norm(x - before)
        if step < TOL or norm(at_x) < TOL:
            break
    seconds = time.perf_counter() - began
    print(json.dumps({"iterations": iterations, "step": mp.nstr(step, 5, strip_zeros=False), "seconds": seconds}))


main(*sys.argv[1:])
