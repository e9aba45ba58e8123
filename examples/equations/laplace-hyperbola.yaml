# From relaxation to oscillation, as the order rises.
equation: D[alpha](y) + y = 0
initial: [1, 0]
t: [0, 15]
solver: laplace-hyperbola
sweep: { alpha: [1.1, 1.4, 1.7, 2] }
