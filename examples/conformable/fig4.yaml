# Figure 4 of Fractal and Fractional 7(8), 578 (2023).
kind: convergence
f: sqrt(x^4+8)*sin(pi/(x^2+2))+x^3/(x^4+1)-sqrt(6)+8/17
vary: alpha
x: [-5, 5]
y: [0.0025, 1]
size: 400
maxIter: 500
stop: step
rootRadius: 1e-3
roots:
  - [-2, 0]
  - [-1.14921267461, 0]
figure:
  legend: true
panels:
  - { method: seco, figure: { title: SeCO } }
  - { method: eeco, figure: { title: EeCO } }
