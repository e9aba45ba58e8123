# Figure 1 of Fractal and Fractional 7(8), 578 (2023).
kind: convergence
f: -12.84*x^6-25.6*x^5+16.55*x^4-2.21*x^3+26.71*x^2-4.29*x-15.21
vary: alpha
x: [-5, 5]
y: [0.0025, 1]
size: 400
maxIter: 500
stop: step
rootRadius: 1e-3
roots:
  - [0.823663127644, 0.247691565193]
  - [0.823663127644, -0.247691565193]
  - [-2.62297957345, 0]
  - [-0.584002191868, 0]
  - [-0.217056980189, 0.999111910601]
  - [-0.217056980189, -0.999111910601]
figure:
  legend: true
panels:
  - { method: seco, figure: { title: SeCO } }
  - { method: eeco, figure: { title: EeCO } }
