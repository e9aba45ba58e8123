# Figure 1 of Mathematics 11(6), 1374 (2023).
kind: parameter
f: z^2-1
method: mcct
vary: alpha
branch: each
x: [-500, 400]
y: [-450, 450]
size: 400
maxIter: 50
figure:
  legend: true
  shading: false
  title: "Critical pair {branch}"
