# Figure 20d of Fractal and Fractional 8(10), 582 (2024).
f: z^5 - 1
method: tsfnrm1
params: { alpha: 0.9 }
x: [-2, 2]
y: [-2, 2]
size: 400
maxIter: 20
