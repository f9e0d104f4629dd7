format: 1
nx: 16
phi: &phi
  explicit:
    -1: 0.5
    0: 0.5
  implicit: {0: 1}
psi:
  - {<<: *phi, m: 2}
  - m: 4
    explicit: {0: 1e-300, 3: -0}
    implicit: {-1: -4, 0: 5}
