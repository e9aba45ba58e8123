# A cube that cools, cut through its middle.
equation: D[0.7](u) = Lap(u)
domain: { x: [0, 1], y: [0, 1], z: [0, 1] }
initial: sin(pi x) sin(pi y) sin(pi z)
boundary: u = 0
t: [0, 0.1]
n: 9
exact: ml(0.7, 1, -3 pi^2 t^0.7) sin(pi x) sin(pi y) sin(pi z)
slice: { z: 0.5 }
solver: rbf-stehfest
