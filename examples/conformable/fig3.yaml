# Figure 3 of Fractal and Fractional 7(8), 578 (2023).
kind: convergence
f: (sin(x)-x/2)^2
vary: alpha
x: [-5, 5]
y: [0.0025, 1]
size: 400
maxIter: 500
stop: step
rootRadius: 1e-3
roots:
  - [-1.89549426703, 0]
  - [0, 0]
  - [1.89549426703, 0]
figure:
  legend: true
panels:
  - { method: seco, figure: { title: SeCO } }
  - { method: eeco, figure: { title: EeCO } }
