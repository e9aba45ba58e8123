# Table 6 of Mathematics 11(6), 1374 (2023).
kind: table
digits: 200
tol: 1e-100
maxIter: 50
dividedDifference: yx
table: { columns: [iterations, step, residual, acoc] }
methods:
  - { label: MCCT(200), method: mcct, params: { alpha: 200 } }
problems:
  - label: F
    start: [0.9, 0.9]
    f:
      - x1^2-1
      - x2^2-1
  - label: G
    start: [0.8, 0.4]
    f:
      - x1^2+x2^2-1
      - x1^2-x2^2-1/2
  - label: M
    start: [3.4, -2.4]
    f:
      - exp(x1)*exp(x2)+x1*cos(x2)
      - x1+x2-1
  - label: N
    start: [0.9, 0.1]
    f:
      - log(x1^2)-2*log(cos(x2))
      - x1*tan(x2)
  - label: O
    start: [-0.2, -0.3]
    f:
      - x1+exp(x2)-cos(x2)+1/2
      - 3*x1-x2-sin(x2)
  - label: P
    start: [0.8, 0.6, 1.5]
    f:
      - cos(x2)-sin(x1)
      - x3^x1-1/x2
      - exp(x1)-x3^2
  - label: Q
    start: [0.5, 0.5, 0.5, -0.2]
    f:
      - x2*x3+x4*(x2+x3)
      - x1*x3+x4*(x1+x3)
      - x1*x2+x4*(x1+x2)
      - x1*x2+x1*x3+x2*x3-1
