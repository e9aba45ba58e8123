f: z^3 - 1
center: ["-2^(-1/3)", 0]
width: 1e-24
maxIter: 400
