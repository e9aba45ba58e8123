# Table 3 of Fractal and Fractional 7(8), 578 (2023).
kind: table
f: (sin(x)-x/2)^2
start: 1
tol: 1e-8
maxIter: 500
table: { columns: [root, iterations, step, residual, acoc], significant: 3 }
methods:
  - { label: SeCO, method: seco }
  - { label: EeCO, method: eeco }
sweep: { alpha: "1:-0.1:0.1" }
