# Where a damped Duffing oscillator of fractional order comes to rest, from each start.
kind: flow
equation:
  - D[alpha](x) = y
  - D[alpha](y) = x - x^3 - 0.25 y
params: { alpha: 0.9 }
t: [0, 40]
n: 200
x: [-3, 3]
y: [-3, 3]
size: 512
figure: { markers: roots, orbits: [[2, 0]] }
