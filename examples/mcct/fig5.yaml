# Figure 5 of Mathematics 11(6), 1374 (2023).
f:
  - log(x1^2)-2*log(cos(x2))
  - x1*tan(x2)
method: mcct
dividedDifference: yx
x: [-3, 3]
y: [-1.5, 1.5]
size: 400
maxIter: 50
stop: step
roots:
  - [1, 0]
  - [-1, 0]
figure:
  palette: paper
  legend: true
  markers: roots
panels:
  - { params: { alpha: 0 }, figure: { title: '$\alpha = {alpha}$' } }
  - { params: { alpha: 200 }, figure: { title: '$\alpha = {alpha}$' } }
