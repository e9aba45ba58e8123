# Figure 9 of Algorithms 16(3), 163 (2023).
kind: bifurcation
f:
  - x1^2-1
  - x2^2-1
method: actv
dividedDifference: yx
vary: alpha
x: [-76.9, -76.6]
size: [4001, 1000]
maxIter: 1000
skip: 900
figure: { columns: 2 }
panels:
  - { y: [-250, 250], figure: { title: Both critical points } }
  - { y: [-0.1, -0.05], branch: 1, figure: { title: The negative one } }
  - { y: [0.05, 0.1], branch: 2, figure: { title: The positive one } }
  - { y: [0.05, 0.1], branch: 2, lyapunov: [-1, 0.5], figure: { title: The same with its exponent } }
