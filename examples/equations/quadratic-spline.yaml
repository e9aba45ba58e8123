# A forced oscillator with two fractional terms and a cubic spring.
equation: D[1.7](u) + u' + D[0.5](u) + 5 u + u^3 = sin(t)
initial: [1, -1]
t: [0, 20]
n: 2000
solver: quadratic-spline
