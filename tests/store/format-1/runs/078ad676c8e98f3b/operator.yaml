# A step solves implicit u' = explicit u. An entry k: c stands for c u[j + k].
format: 1
nx: 4
phi:
  explicit:
    -1: 0.25
    0: 0.75
  implicit:
    0: 1
psi:
  - m: 2
    explicit:
      -1: 0.5
      0: 0.5
    implicit:
      0: 1
