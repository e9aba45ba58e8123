# Subdiffusion with two orders in a plate with a hole, heated evenly and kept cold at its edges.
equation: D[0.8](u) + D[0.4](u) = Lap(u) + 10
domain: { x: [0, 1], y: [0, 1], where: (x - 0.6)^2 + (y - 0.6)^2 > 0.04 }
initial: 0
boundary: u = 0
t: [0, 1]
solver: rbf-talbot
