# Table 5 of Mathematics 11(6), 1374 (2023).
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
    start: [11, 11]
    f:
      - x1^2-1
      - x2^2-1
  - label: G
    start: [9.53, 5.5]
    f:
      - x1^2+x2^2-1
      - x1^2-x2^2-1/2
  - label: M
    start: [38.18, -27.18]
    f:
      - exp(x1)*exp(x2)+x1*cos(x2)
      - x1+x2-1
  - label: N
    start: [11, 0]
    f:
      - log(x1^2)-2*log(cos(x2))
      - x1*tan(x2)
  - label: O
    start: [-2.79, -4.24]
    f:
      - x1+exp(x2)-cos(x2)+1/2
      - 3*x1-x2-sin(x2)
  - label: P
    start: [10.01, 7.27, 17.33]
    f:
      - cos(x2)-sin(x1)
      - x3^x1-1/x2
      - exp(x1)-x3^2
  - label: Q
    start: [6.35, 6.35, 6.35, -3.18]
    f:
      - x2*x3+x4*(x2+x3)
      - x1*x3+x4*(x1+x3)
      - x1*x2+x4*(x1+x2)
      - x1*x2+x1*x3+x2*x3-1
