# Figure 6 of Algorithms 16(3), 163 (2023).
kind: bifurcation
f:
  - x1^2-1
  - x2^2-1
method: actv
dividedDifference: yx
vary: alpha
x: [-73.5, -72.5]
size: [4001, 1000]
maxIter: 1000
skip: 900
figure: { columns: 2 }
panels:
  - { y: [-30, 30], figure: { title: Both critical points } }
  - { y: [-0.39, -0.34], branch: 1, figure: { title: The negative one } }
  - { y: [0.34, 0.39], branch: 2, figure: { title: The positive one } }
  - { y: [0.34, 0.39], branch: 2, lyapunov: [-1, 0.5], figure: { title: The same with its exponent } }
