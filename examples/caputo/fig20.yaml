# Figure 20 of Fractal and Fractional 8(10), 582 (2024).
f: z^5 - 1
method: tsfnrm1
x: [-2, 2]
y: [-2, 2]
size: 400
maxIter: 20
figure:
  title: "TSFNRM1 on $z^5 - 1$"
  legend: true
  markers: roots
panels:
  - { params: { alpha: 0.3 }, figure: { title: '$\alpha = {alpha}$' } }
  - { params: { alpha: 0.5 }, figure: { title: '$\alpha = {alpha}$' } }
  - { params: { alpha: 0.7 }, figure: { title: '$\alpha = {alpha}$' } }
  - { params: { alpha: 0.9 }, figure: { title: '$\alpha = {alpha}$' } }
