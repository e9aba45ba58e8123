# Figure 3 of Algorithms 16(3), 163 (2023).
kind: stability-line
f:
  - x1^2-1
  - x2^2-1
method: actv
dividedDifference: yx
vary: alpha
branch: 2
panels:
  - { x: [-100, -1.01], logarithmic: true, figure: { title: '$\alpha < -1$' } }
  - { x: [307.01, 1000], figure: { title: '$\alpha > 307$' } }
