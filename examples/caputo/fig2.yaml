# Figure 2 of Fractal and Fractional 8(10), 582 (2024).
kind: iteration-counts
f: x^3-10
start: 2.5
tol: 1e-10
maxIter: 500
sweep: { alpha: "0.2:0.1:0.9" }
methods:
  - { label: FNM, method: fnm, start: 3 }
  - { label: TSFNRM1, method: tsfnrm1 }
  - { label: TSFNRM2, method: tsfnrm2 }
