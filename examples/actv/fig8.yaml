# Figure 8 of Algorithms 16(3), 163 (2023).
kind: attractor
f:
  - x1^2-1
  - x2^2-1
method: actv
dividedDifference: yx
params: { alpha: -73.25 }
start: [0.36, 0.36]
maxIter: 1000
skip: 500
highlight: 100
figure: { dotSize: 0.4 }
panels:
  - { x: [0.34, 0.39], y: [0.34, 0.39] }
  - { x: [-0.39, -0.34], y: [-0.39, -0.34] }
