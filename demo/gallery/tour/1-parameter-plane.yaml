kind: parameter
f: z^2 - 1
method: king
params: { beta: [-2.6, 0.1] }
center: [0.4, 0]
width: 9
figure: { palette: viridis, iterationRange: auto }
