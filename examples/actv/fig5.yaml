# Figure 5 of Algorithms 16(3), 163 (2023).
# The interval is open: its ends are no samples.
kind: parameter-line
f:
  - x1^2-1
  - x2^2-1
method: actv
dividedDifference: yx
vary: alpha
size: 1000
maxIter: 500
x: ["-5 + 4/1001", "-1 - 4/1001"]
figure: { width: 174mm, aspect: 0.05, legend: true }
