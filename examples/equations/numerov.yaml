# The Burgers-Huxley equation with a conformable derivative.
equation: T[0.5](u) + u u_x = 0.05 u_xx + u*(1 - u)(u - 0.5)
domain: { x: [0, 1] }
initial: sin(pi x)
boundary: u = 0
t: [0, 0.1]
solver: numerov
