# Figure 12 of Algorithms 16(3), 163 (2023).
f:
  - x1^2-1
  - x2^2-1
method: actv
params: { alpha: -73.25 }
dividedDifference: yx
x: [-40, 40]
y: [-40, 40]
size: 500
maxIter: 100
stop: root
figure:
  palette: paper
  legend: true
  title: '$\alpha = {alpha}$'
panels:
  - figure: { title: "From (17.76, 17.76)", orbits: [[17.76, 17.76]] }
  - figure: { title: "From (0.36, 1)", orbits: [[0.36, 1]] }
