# Table 6 of Fractal and Fractional 8(10), 582 (2024).
# Its iteration counts follow no single stop rule, so each row has the printed one.
kind: table
f: exp(-x)+cos(x)
start: 1
digits: 30
table: { columns: [iterations, root, step, residual], significant: 3, rootDigits: 18 }
methods:
  - { method: fnm, params: { alpha: 0.2 }, iterations: 25 }
  - { method: fnm, params: { alpha: 0.3 }, iterations: 25 }
  - { method: fnm, params: { alpha: 0.4 }, iterations: 25 }
  - { method: fnm, params: { alpha: 0.5 }, iterations: 23 }
  - { method: fnm, params: { alpha: 0.6 }, iterations: 21 }
  - { method: fnm, params: { alpha: 0.7 }, iterations: 19 }
  - { method: fnm, params: { alpha: 0.8 }, iterations: 15 }
  - { method: fnm, params: { alpha: 0.9 }, iterations: 12 }
  - { method: tsfnrm1, params: { alpha: 0.2 }, iterations: 12 }
  - { method: tsfnrm1, params: { alpha: 0.3 }, iterations: 13 }
  - { method: tsfnrm1, params: { alpha: 0.4 }, iterations: 13 }
  - { method: tsfnrm1, params: { alpha: 0.5 }, iterations: 12 }
  - { method: tsfnrm1, params: { alpha: 0.6 }, iterations: 11 }
  - { method: tsfnrm1, params: { alpha: 0.7 }, iterations: 10 }
  - { method: tsfnrm1, params: { alpha: 0.8 }, iterations: 8 }
  - { method: tsfnrm1, params: { alpha: 0.9 }, iterations: 6 }
  - { method: tsfnrm2, params: { alpha: 0.2 }, iterations: 13 }
  - { method: tsfnrm2, params: { alpha: 0.3 }, iterations: 13 }
  - { method: tsfnrm2, params: { alpha: 0.4 }, iterations: 13 }
  - { method: tsfnrm2, params: { alpha: 0.5 }, iterations: 12 }
  - { method: tsfnrm2, params: { alpha: 0.6 }, iterations: 11 }
  - { method: tsfnrm2, params: { alpha: 0.7 }, iterations: 10 }
  - { method: tsfnrm2, params: { alpha: 0.8 }, iterations: 8 }
  - { method: tsfnrm2, params: { alpha: 0.9 }, iterations: 7 }
