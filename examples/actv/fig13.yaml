# Figure 13 of Algorithms 16(3), 163 (2023).
f:
  - x1^2-1
  - x2^2-1
method: actv
params: { alpha: -73 }
dividedDifference: yx
x: [-30, 30]
y: [-30, 30]
size: 500
maxIter: 100
stop: root
figure:
  palette: paper
  legend: true
  title: '$\alpha = {alpha}$'
  orbits:
    - { start: [0.361236, 1], iterations: 4 }
    - { start: [1, 0.361236], iterations: 4 }
    - { start: [-21.0469, -21.0469], iterations: 4 }
