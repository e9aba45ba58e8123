# Table 1 of Fractal and Fractional 7(8), 578 (2023).
kind: table
f: -12.84*x^6-25.6*x^5+16.55*x^4-2.21*x^3+26.71*x^2-4.29*x-15.21
start: -0.58
tol: 1e-8
maxIter: 500
table: { columns: [root, iterations, step, residual, acoc], significant: 3 }
methods:
  - { label: SeCO, method: seco }
  - { label: EeCO, method: eeco }
sweep: { alpha: "1:-0.1:0.1" }
