# Figure 2 of Fractal and Fractional 7(8), 578 (2023).
kind: convergence
f: sin(x)-x^2+1
vary: alpha
x: [-5, 5]
y: [0.0025, 1]
size: 400
maxIter: 500
stop: step
rootRadius: 1e-3
roots:
  - [-0.636732650805, 0]
  - [1.409624004, 0]
figure:
  legend: true
panels:
  - { method: seco, figure: { title: SeCO } }
  - { method: eeco, figure: { title: EeCO } }
