# Figure 2 of Algorithms 16(3), 163 (2023).
# The costs are the products and quotients as that paper counts them.
kind: efficiency
x: [10, 50]
methods:
  - { label: Newton, method: newton, cost: n^3/3 + n^2 - n/3 }
  - { label: C6_1, method: c6-1, cost: 2n^3/3 + 5n^2 - 2n/3 }
  - { label: C6_2, method: c6-2, cost: n^3 + 4n^2 - n }
  - { label: B6, method: b6, cost: n^3 + 8n^2 - n }
  - { label: PSH6_1, method: psh6-1, cost: n^3/3 + 11n^2 - n/3 }
  - { label: PSH6_2, method: psh6-2, cost: 5n^3/3 + 9n^2 - 2n/3 }
  - { label: XH6, method: xh6, cost: 2n^3/3 + 7n^2 - 2n/3 }
  - { label: ACTV(1), method: actv, cost: 2n^3/3 + 5n^2 - 2n/3 }
