# A step solves implicit u' = explicit u. An entry k: c stands for c u[j + k].
format: 1
nx: 4
phi:
  explicit:
    -1: 1
  implicit:
    0: 1
psi:
  - m: 2
    explicit:
      -2: 1
    implicit:
      0: 1
