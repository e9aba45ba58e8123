# Table 7 of Fractal and Fractional 8(10), 582 (2024).
# Its iteration counts follow no single stop rule, so each row has the printed one.
kind: table
f: sqrt(x^2+2*x+5)-2*sin(x)-x^2+3
start: 1.4
digits: 30
table: { columns: [iterations, root, step, residual], significant: 3, rootDigits: 18 }
methods:
  - { method: fnm, params: { alpha: 0.2 }, iterations: 33 }
  - { method: fnm, params: { alpha: 0.3 }, iterations: 32 }
  - { method: fnm, params: { alpha: 0.4 }, iterations: 31 }
  - { method: fnm, params: { alpha: 0.5 }, iterations: 27 }
  - { method: fnm, params: { alpha: 0.6 }, iterations: 25 }
  - { method: fnm, params: { alpha: 0.7 }, iterations: 21 }
  - { method: fnm, params: { alpha: 0.8 }, iterations: 17 }
  - { method: fnm, params: { alpha: 0.9 }, iterations: 13 }
  - { method: pim4, params: { alpha: 0.2 }, iterations: 19 }
  - { method: pim4, params: { alpha: 0.3 }, iterations: 18 }
  - { method: pim4, params: { alpha: 0.4 }, iterations: 17 }
  - { method: pim4, params: { alpha: 0.5 }, iterations: 16 }
  - { method: pim4, params: { alpha: 0.6 }, iterations: 14 }
  - { method: pim4, params: { alpha: 0.7 }, iterations: 12 }
  - { method: pim4, params: { alpha: 0.8 }, iterations: 10 }
  - { method: pim4, params: { alpha: 0.9 }, iterations: 8 }
  - { method: pim5, params: { alpha: 0.2 }, iterations: 19 }
  - { method: pim5, params: { alpha: 0.3 }, iterations: 18 }
  - { method: pim5, params: { alpha: 0.4 }, iterations: 17 }
  - { method: pim5, params: { alpha: 0.5 }, iterations: 16 }
  - { method: pim5, params: { alpha: 0.6 }, iterations: 14 }
  - { method: pim5, params: { alpha: 0.7 }, iterations: 12 }
  - { method: pim5, params: { alpha: 0.8 }, iterations: 10 }
  - { method: pim5, params: { alpha: 0.9 }, iterations: 8 }
