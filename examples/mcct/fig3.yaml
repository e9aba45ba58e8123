# Figure 3 of Mathematics 11(6), 1374 (2023).
f:
  - x1^2+x2^2-1
  - x1^2-x2^2-1/2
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
  orbits: [[2.6, 1.5]]
panels:
  - { params: { alpha: 0 }, figure: { title: '$\alpha = {alpha}$' } }
  - { params: { alpha: 200 }, figure: { title: '$\alpha = {alpha}$' } }
