# A front of Fisher's equation between insulated ends, as a map over x and t.
equation: D[0.8](u) = u_xx + u*(1 - u)
domain: { x: [0, 20] }
initial: exp(-x^2/2)
boundary: u_n = 0
t: [0, 8]
n: 80
timeSteps: 400
solver: rbf-theta
plot: history
