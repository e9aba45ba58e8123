kind: attractor
map:
  - 1 - a x^2 + y
  - b x
params: { a: 1.4, b: 0.3 }
start: [0.1, 0.1]
x: [-1.5, 1.5]
y: [-0.45, 0.45]
figure: { aspect: 0.75 }
