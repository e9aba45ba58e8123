# Figure 4 of Mathematics 11(6), 1374 (2023).
f:
  - exp(x1)*exp(x2)+x1*cos(x2)
  - x1+x2-1
method: mcct
dividedDifference: yx
x: [-10, 10]
y: [-10, 10]
size: 400
maxIter: 50
stop: step
roots:
  - [-6.416524149001259, 7.416524149001259]
  - [-4.381619754756736, 5.381619754756736]
  - [3.47063096003163, -2.47063096003163]
  - [5.157225529975561, -4.157225529975561]
  - [9.1554302154942, -8.1554302154942]
figure:
  palette: paper
  legend: true
  markers: roots
panels:
  - { params: { alpha: 0 }, figure: { title: '$\alpha = {alpha}$' } }
  - { params: { alpha: 200 }, figure: { title: '$\alpha = {alpha}$' } }
