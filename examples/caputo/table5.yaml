# Table 5 of Fractal and Fractional 8(10), 582 (2024).
# Its iteration counts follow no single stop rule, so each row has the printed one.
kind: table
f: x^3+3*x^2+x-2
start: 2.6
digits: 30
table: { columns: [iterations, root, step, residual], significant: 3, rootDigits: 18 }
methods:
  - { method: fnm, params: { alpha: 0.3 }, iterations: 134, start: 1 }
  - { method: fnm, params: { alpha: 0.4 }, iterations: 48, start: 1 }
  - { method: fnm, params: { alpha: 0.5 }, iterations: 33, start: 1 }
  - { method: fnm, params: { alpha: 0.6 }, iterations: 25, start: 1 }
  - { method: fnm, params: { alpha: 0.7 }, iterations: 19, start: 1 }
  - { method: fnm, params: { alpha: 0.8 }, iterations: 13, start: 1 }
  - { method: fnm, params: { alpha: 0.9 }, iterations: 10, start: 1 }
  - { method: tsfnrm1, params: { alpha: 0.3 }, iterations: 50 }
  - { method: tsfnrm1, params: { alpha: 0.4 }, iterations: 22 }
  - { method: tsfnrm1, params: { alpha: 0.5 }, iterations: 14 }
  - { method: tsfnrm1, params: { alpha: 0.6 }, iterations: 11 }
  - { method: tsfnrm1, params: { alpha: 0.7 }, iterations: 9 }
  - { method: tsfnrm1, params: { alpha: 0.8 }, iterations: 9 }
  - { method: tsfnrm1, params: { alpha: 0.9 }, iterations: 8 }
  - { method: tsfnrm2, params: { alpha: 0.3 }, iterations: 48 }
  - { method: tsfnrm2, params: { alpha: 0.4 }, iterations: 22 }
  - { method: tsfnrm2, params: { alpha: 0.5 }, iterations: 15 }
  - { method: tsfnrm2, params: { alpha: 0.6 }, iterations: 11 }
  - { method: tsfnrm2, params: { alpha: 0.7 }, iterations: 9 }
  - { method: tsfnrm2, params: { alpha: 0.8 }, iterations: 7 }
  - { method: tsfnrm2, params: { alpha: 0.9 }, iterations: 7 }
