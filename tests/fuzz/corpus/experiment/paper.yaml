title: Explicit schemes
nx: [2^4, 2**5]
nt: 2*nx
coarse: [linear-fit, nonlinear-fit]
cases:
  - &first {scheme: heun-u2, cfl: 0.8*cfl_max, weight: abs_lambda^40}
  - {<<: *first, scheme: SSPRK3_U3, m: [[4, 2]], levels: max}
table: {rows: [nx, nt], columns: [scheme, coarse], value: iterations}
