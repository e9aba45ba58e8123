# Figure 2 of Mathematics 11(6), 1374 (2023).
f:
  - x1^2-1
  - x2^2-1
method: mcct
dividedDifference: yx
x: [-5, 5]
y: [-5, 5]
size: 400
maxIter: 50
stop: step
figure:
  palette: paper
  legend: true
  markers: roots
  orbits: [[3, 3]]
panels:
  - { params: { alpha: 0 }, figure: { title: '$\alpha = {alpha}$' } }
  - { params: { alpha: 200 }, figure: { title: '$\alpha = {alpha}$' } }
