format: 2
psi:
  - {m: 2, z: {-1: 4, 0: -4}, p: [1], q: [1, -1], implicit: {-1: -4, 0: 5}}
