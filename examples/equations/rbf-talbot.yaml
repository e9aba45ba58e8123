# Subdiffusion with two orders on an L-shaped plate, heated evenly and kept cold at its edge.
equation: D[0.8](u) + D[0.4](u) = Lap(u) + 10
domain: { x: [0, 1], y: [0, 1], where: x < 0.5 or y < 0.5 }
initial: 0
boundary: u = 0
t: [0, 1]
n: 40
solver: rbf-talbot
