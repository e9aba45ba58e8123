# Table 2 of Fractal and Fractional 8(10), 582 (2024).
# Its iteration counts follow no single stop rule, so each row has the printed one.
kind: table
f: x^3-10
start: 2.5
digits: 30
table: { columns: [iterations, root, step, residual], significant: 3, rootDigits: 18 }
methods:
  - { method: fnm, params: { alpha: 0.2 }, iterations: 13, start: 3 }
  - { method: fnm, params: { alpha: 0.3 }, iterations: 11, start: 3 }
  - { method: fnm, params: { alpha: 0.4 }, iterations: 9, start: 3 }
  - { method: fnm, params: { alpha: 0.5 }, iterations: 7, start: 3 }
  - { method: fnm, params: { alpha: 0.6 }, iterations: 9, start: 3 }
  - { method: fnm, params: { alpha: 0.7 }, iterations: 9, start: 3 }
  - { method: fnm, params: { alpha: 0.8 }, iterations: 9, start: 3 }
  - { method: fnm, params: { alpha: 0.9 }, iterations: 8, start: 3 }
  - { method: tsfnrm1, params: { alpha: 0.2 }, iterations: 7 }
  - { method: tsfnrm1, params: { alpha: 0.3 }, iterations: 6 }
  - { method: tsfnrm1, params: { alpha: 0.4 }, iterations: 5 }
  - { method: tsfnrm1, params: { alpha: 0.5 }, iterations: 4 }
  - { method: tsfnrm1, params: { alpha: 0.6 }, iterations: 5 }
  - { method: tsfnrm1, params: { alpha: 0.7 }, iterations: 5 }
  - { method: tsfnrm1, params: { alpha: 0.8 }, iterations: 5 }
  - { method: tsfnrm1, params: { alpha: 0.9 }, iterations: 5 }
  - { method: tsfnrm2, params: { alpha: 0.2 }, iterations: 7 }
  - { method: tsfnrm2, params: { alpha: 0.3 }, iterations: 6 }
  - { method: tsfnrm2, params: { alpha: 0.4 }, iterations: 5 }
  - { method: tsfnrm2, params: { alpha: 0.5 }, iterations: 4 }
  - { method: tsfnrm2, params: { alpha: 0.6 }, iterations: 5 }
  - { method: tsfnrm2, params: { alpha: 0.7 }, iterations: 5 }
  - { method: tsfnrm2, params: { alpha: 0.8 }, iterations: 5 }
  - { method: tsfnrm2, params: { alpha: 0.9 }, iterations: 5 }
