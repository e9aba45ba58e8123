# Figure 7 of Algorithms 16(3), 163 (2023).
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
  - { x: [-30, 30], y: [-30, 30] }
  - { x: [12, 28], y: [12, 28] }
