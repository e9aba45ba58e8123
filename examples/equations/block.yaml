# A fractional Brusselator with an order for each component, which winds onto a cycle.
equation:
  - D[0.9](x) = 1 - 4 x + x^2 y
  - D[0.95](y) = 3 x - x^2 y
initial: [1.2, 2.8]
t: [0, 40]
solver: block
plot: phase
