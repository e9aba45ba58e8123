# Figure 3b of Mathematics 11(6), 1374 (2023).
f:
  - x1^2+x2^2-1
  - x1^2-x2^2-1/2
method: mcct
params: { alpha: 200 }
dividedDifference: yx
x: [-5, 5]
y: [-5, 5]
size: 400
maxIter: 50
stop: step
