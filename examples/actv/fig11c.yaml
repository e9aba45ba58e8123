# Figure 11c of Algorithms 16(3), 163 (2023).
f:
  - x1^2-1
  - x2^2-1
method: actv
params: { alpha: -40 }
dividedDifference: yx
x: [-5, 5]
y: [-5, 5]
size: 500
maxIter: 100
stop: root
