f: z^3 - 2z + 2
attractors: all
center: [0.45, 0]
width: 1.8
