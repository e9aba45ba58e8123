# Figure 13d of Fractal and Fractional 8(10), 582 (2024).
f: z^2 - 1
method: fnm
params: { alpha: 0.9 }
x: [-2, 2]
y: [-2, 2]
size: 400
maxIter: 20
