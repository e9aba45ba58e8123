# Table 4 of Mathematics 11(6), 1374 (2023).
kind: table
digits: 200
tol: 1e-100
maxIter: 50
dividedDifference: yx
table: { columns: [iterations, step, residual, acoc] }
methods:
  - { label: MCCT(0), method: mcct, params: { alpha: 0 } }
problems:
  - label: F
    start: [3, 3]
    f:
      - x1^2-1
      - x2^2-1
  - label: G
    start: [2.6, 1.5]
    f:
      - x1^2+x2^2-1
      - x1^2-x2^2-1/2
  - label: M
    start: [10.41, -7.41]
    f:
      - exp(x1)*exp(x2)+x1*cos(x2)
      - x1+x2-1
  - label: N
    start: [3, 0]
    f:
      - log(x1^2)-2*log(cos(x2))
      - x1*tan(x2)
  - label: O
    start: [-0.76, -1.16]
    f:
      - x1+exp(x2)-cos(x2)+1/2
      - 3*x1-x2-sin(x2)
  - label: P
    start: [2.73, 1.98, 4.73]
    f:
      - cos(x2)-sin(x1)
      - x3^x1-1/x2
      - exp(x1)-x3^2
  - label: Q
    start: [1.73, 1.73, 1.73, -0.87]
    f:
      - x2*x3+x4*(x2+x3)
      - x1*x3+x4*(x1+x3)
      - x1*x2+x4*(x1+x2)
      - x1*x2+x1*x3+x2*x3-1
