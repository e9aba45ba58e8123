# A Robin problem on a star, and where its error lies.
equation: D[0.5](u) = Lap(u) + (t^0.5/gamma(1.5) - 2 (1 + t)) exp(x + y)
domain: { radius: 1 + cos(5 theta)/6 }
initial: exp(x + y)
boundary: u + u_n = (1 + t) (1 + n_x + n_y) exp(x + y)
t: [0, 1]
exact: (1 + t) exp(x + y)
solver: rbf-muntz
plot: error
