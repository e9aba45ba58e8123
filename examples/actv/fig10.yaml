# Figure 10 of Algorithms 16(3), 163 (2023).
kind: attractor
f:
  - x1^2-1
  - x2^2-1
method: actv
dividedDifference: yx
params: { alpha: -76.89 }
start: [0.0001, 0.0001]
seeds: 1
maxIter: 1000
skip: 500
highlight: 100
figure: { dotSize: 1.5 }
panels:
  - { x: [-700000, 700000], y: [-700000, 700000] }
  - { x: [-200, 200], y: [-200, 200] }
  - { x: [-0.1, 0.1], y: [-0.1, 0.1] }
