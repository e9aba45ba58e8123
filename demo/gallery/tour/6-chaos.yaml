f:
  - x1^2 - 1
  - x2^2 - 1
method: actv
dividedDifference: yx
params: { alpha: -73.25 }
attractors: all
center: [0, 0]
width: 80
maxIter: 100
