# Figure 4 of Algorithms 16(3), 163 (2023).
# The intervals are open: their ends are no samples.
kind: parameter-line
f:
  - x1^2-1
  - x2^2-1
method: actv
dividedDifference: yx
vary: alpha
size: 1000
maxIter: 500
figure: { columns: 1, width: 174mm, aspect: 0.05, legend: true }
panels:
  - x: ["-77 + 72/1001", "-5 - 72/1001"]
  - x: ["-77 + 5/1001", "-72 - 5/1001"]
