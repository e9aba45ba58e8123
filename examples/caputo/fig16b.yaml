# Figure 16b of Fractal and Fractional 8(10), 582 (2024).
f: z^3 - 1
method: fnm
params: { alpha: 0.5 }
x: [-2, 2]
y: [-2, 2]
size: 400
maxIter: 20
