# Table 3 of Fractal and Fractional 8(10), 582 (2024).
# Its iteration counts follow no single stop rule, so each row has the printed one.
kind: table
f: sin(x)^2-x^2+1
start: 3
digits: 30
table: { columns: [iterations, root, step, residual], significant: 3, rootDigits: 18 }
methods:
  - { method: fnm, params: { alpha: 0.2 }, iterations: 124 }
  - { method: fnm, params: { alpha: 0.3 }, iterations: 46 }
  - { method: fnm, params: { alpha: 0.4 }, iterations: 28 }
  - { method: fnm, params: { alpha: 0.5 }, iterations: 20 }
  - { method: fnm, params: { alpha: 0.6 }, iterations: 15 }
  - { method: fnm, params: { alpha: 0.7 }, iterations: 13 }
  - { method: fnm, params: { alpha: 0.8 }, iterations: 11 }
  - { method: fnm, params: { alpha: 0.9 }, iterations: 9 }
  - { method: tsfnrm1, params: { alpha: 0.2 }, iterations: 50 }
  - { method: tsfnrm1, params: { alpha: 0.3 }, iterations: 21 }
  - { method: tsfnrm1, params: { alpha: 0.4 }, iterations: 15 }
  - { method: tsfnrm1, params: { alpha: 0.5 }, iterations: 12 }
  - { method: tsfnrm1, params: { alpha: 0.6 }, iterations: 10 }
  - { method: tsfnrm1, params: { alpha: 0.7 }, iterations: 8 }
  - { method: tsfnrm1, params: { alpha: 0.8 }, iterations: 7 }
  - { method: tsfnrm1, params: { alpha: 0.9 }, iterations: 6 }
  - { method: tsfnrm2, params: { alpha: 0.2 }, iterations: 55 }
  - { method: tsfnrm2, params: { alpha: 0.3 }, iterations: 24 }
  - { method: tsfnrm2, params: { alpha: 0.4 }, iterations: 15 }
  - { method: tsfnrm2, params: { alpha: 0.5 }, iterations: 11 }
  - { method: tsfnrm2, params: { alpha: 0.6 }, iterations: 8 }
  - { method: tsfnrm2, params: { alpha: 0.7 }, iterations: 7 }
  - { method: tsfnrm2, params: { alpha: 0.8 }, iterations: 6 }
  - { method: tsfnrm2, params: { alpha: 0.9 }, iterations: 5 }
