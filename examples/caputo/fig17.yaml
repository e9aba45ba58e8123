# Figure 17 of Fractal and Fractional 8(10), 582 (2024).
f: z^3 - 1
method: tsfnrm2
x: [-2, 2]
y: [-2, 2]
size: 400
maxIter: 20
figure:
  title: "TSFNRM2 on $z^3 - 1$"
  legend: true
  markers: roots
panels:
  - { params: { alpha: 0.2 }, figure: { title: '$\alpha = {alpha}$' } }
  - { params: { alpha: 0.5 }, figure: { title: '$\alpha = {alpha}$' } }
  - { params: { alpha: 0.7 }, figure: { title: '$\alpha = {alpha}$' } }
  - { params: { alpha: 0.9 }, figure: { title: '$\alpha = {alpha}$' } }
