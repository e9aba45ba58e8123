# Figure 4 of Fractal and Fractional 8(10), 582 (2024).
kind: iteration-counts
f: sin(x)^2-x^2+1
start: 3
tol: 1e-10
maxIter: 500
sweep: { alpha: "0.2:0.1:0.9" }
methods:
  - { label: FNM, method: fnm }
  - { label: TSFNRM1, method: tsfnrm1 }
  - { label: TSFNRM2, method: tsfnrm2 }
