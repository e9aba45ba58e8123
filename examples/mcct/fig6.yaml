# Figure 6 of Mathematics 11(6), 1374 (2023).
f:
  - x1+exp(x2)-cos(x2)+1/2
  - 3*x1-x2-sin(x2)
method: mcct
dividedDifference: yx
x: [-5, 5]
y: [-5, 5]
size: 400
maxIter: 50
stop: step
roots:
  - [-0.2536095646551824, -0.3851399009305646]
  - [-0.9389104780703005, -1.857569961286818]
  - [-1.093543723237549, -4.097425940521509]
figure:
  palette: paper
  legend: true
  markers: roots
panels:
  - { params: { alpha: 0 }, figure: { title: '$\alpha = {alpha}$' } }
  - { params: { alpha: 200 }, figure: { title: '$\alpha = {alpha}$' } }
