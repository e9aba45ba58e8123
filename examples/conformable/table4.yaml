# Table 4 of Fractal and Fractional 7(8), 578 (2023).
kind: table
f: sqrt(x^4+8)*sin(pi/(x^2+2))+x^3/(x^4+1)-sqrt(6)+8/17
start: -3
tol: 1e-8
maxIter: 500
table: { columns: [root, iterations, step, residual, acoc], significant: 3 }
methods:
  - { label: SeCO, method: seco }
  - { label: EeCO, method: eeco }
sweep: { alpha: "1:-0.1:0.1" }
