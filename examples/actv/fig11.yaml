# Figure 11 of Algorithms 16(3), 163 (2023).
f:
  - x1^2-1
  - x2^2-1
method: actv
dividedDifference: yx
x: [-5, 5]
y: [-5, 5]
size: 500
maxIter: 100
stop: root
figure:
  palette: paper
  legend: true
  markers: roots
panels:
  - { params: { alpha: 1 }, figure: { title: '$\alpha = {alpha}$' } }
  - { params: { alpha: -5 }, figure: { title: '$\alpha = {alpha}$' } }
  - { params: { alpha: -40 }, figure: { title: '$\alpha = {alpha}$' } }
  - { params: { alpha: -72 }, figure: { title: '$\alpha = {alpha}$' } }
