# Table 6 of Algorithms 16(3), 163 (2023).
kind: table
f: atan(x_i) + 1 - 2 sum(x_k^2, k != i)
params: { n: 20 }
start: 1
digits: 2000
tol: 1e-200
maxIter: 100
dividedDifference: yx
table: { columns: [iterations, step, residual, acoc] }
methods:
  - { label: ACTV(1), method: actv, params: { alpha: 1 } }
  - { label: ACTV(-5), method: actv, params: { alpha: -5 } }
  - { label: ACTV(-73.25), method: actv, params: { alpha: -73.25 } }
  - { label: ACTV(-76.89), method: actv, params: { alpha: -76.89 } }
  - { label: Newton, method: newton }
  - { label: C6_1, method: c6-1 }
  - { label: C6_2, method: c6-2 }
  - { label: B6(-0.6), method: b6, params: { b1: -0.6 } }
  - { label: B6(1), method: b6, params: { b1: 1 } }
  - { label: PSH6_1(0), method: psh6-1, params: { alpha: 0 } }
  - { label: PSH6_1(10), method: psh6-1, params: { alpha: 10 } }
  - { label: PSH6_2(10), method: psh6-2, params: { alpha: 10 } }
  - { label: XH6, method: xh6 }
