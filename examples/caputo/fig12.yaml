# Figure 12 of Fractal and Fractional 8(10), 582 (2024).
kind: residuals
f: exp(-x)+cos(x)
start: 1
tol: 1e-10
maxIter: 500
sweep: { alpha: "0.2:0.1:0.9" }
panels:
  - { method: fnm, figure: { title: FNM } }
  - { method: pim4, figure: { title: PIM4 } }
  - { method: pim5, figure: { title: PIM5 } }
figure: { aspect: 1 }
