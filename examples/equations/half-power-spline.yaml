# A boundary value problem of Bagley and Torvik's kind, with a table of its errors.
equation: y'' + D[1.5](y) + (1 + x) y = 20 x^3 + 120 x^3.5/gamma(4.5) + (1 + x)(1 + x^5)
domain: { x: [0, 1] }
boundary: y(0) = 1, y(1) = 2
exact: 1 + x^5
n: [10, 20, 40]
solver: half-power-spline
