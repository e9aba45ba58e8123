# Example 1 of Javidi and Ahmad, whose series meets its boundary data.
equation: D[1.75](u) = (x^2/2) u_xx
domain: { x: [0, 1] }
initial: [x, x^2]
boundary: [0, "1 + t ml(1.75, 2, t^1.75)"]
t: [0, 1]
times: [0, 0.5, 1]
solver: homotopy
