# Figure 8 of Fractal and Fractional 8(10), 582 (2024).
kind: iteration-counts
f: x^3+3*x^2+x-2
start: 2.6
tol: 1e-10
maxIter: 500
sweep: { alpha: "0.3:0.1:0.9" }
methods:
  - { label: FNM, method: fnm, start: 1 }
  - { label: TSFNRM1, method: tsfnrm1 }
  - { label: TSFNRM2, method: tsfnrm2 }
