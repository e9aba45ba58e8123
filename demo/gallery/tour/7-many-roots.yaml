f: sin(z) - z/2
center: [0, 0]
width: 24
