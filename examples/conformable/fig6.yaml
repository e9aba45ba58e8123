# Figure 6 of Fractal and Fractional 7(8), 578 (2023).
kind: convergence
f: sin(10*x)-0.5*x+0.2
vary: alpha
x: [-5, 5]
y: [0.0025, 1]
size: 400
maxIter: 500
stop: step
rootRadius: 1e-3
roots:
  - [-1.45237856859, 0]
  - [-1.36472275415, 0]
  - [-0.873453231571, 0]
  - [-0.685701303032, 0]
  - [-0.279494452937, 0]
  - [-0.021219885545, 0]
  - [0.318248004293, 0]
  - [0.640365949837, 0]
  - [0.91636381292, 0]
  - [1.30351022791, 0]
  - [1.51184885959, 0]
  - [1.9756854235, 0]
  - [2.09773129175, 0]
figure:
  legend: true
panels:
  - { method: seco, figure: { title: SeCO } }
  - { method: eeco, figure: { title: EeCO } }
