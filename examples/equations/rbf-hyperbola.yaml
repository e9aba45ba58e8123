# Caputo and Fabrizio's derivative, at four times from one set of solves.
equation: CF[0.5](u) = u_xx + sin(t) x
domain: { x: [0, 1] }
initial: 0
boundary: u = 0
t: [0, 5]
times: [0.5, 1.5, 3, 5]
solver: rbf-hyperbola
settings: { window: [0.5, 5], shift: 2 }
