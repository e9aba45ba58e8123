# A two-sided operator, for three weights of its left side.
equation: theta I[0.4](y'') + (1 - theta) Iright[0.4](y'') - y = -1
domain: { x: [0, 1] }
boundary: [0, 0]
solver: boundary-spline
sweep: { theta: [0, 0.5, 1] }
