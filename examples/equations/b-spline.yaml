# Burgers' equation with a memory in its viscosity.
equation: D[0.5](u) + u u_x = 0.1 I[0.15](u_xx)
domain: { x: [0, 1] }
initial: sin(pi x)
boundary: u = 0
t: [0, 1]
times: [0, 0.1, 0.4, 1]
solver: b-spline
