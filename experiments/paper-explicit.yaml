# Can MGRIT converge fast for explicit schemes near their CFL limit, where rediscretization is
# unstable? Table 1 of Krzysik, arXiv:1902.07757: cycles with a fitted Psi on Phi's own pattern.
title: Explicit schemes, FCF-relaxation, m = 2
nx: [2^6, 2^8, 2^10, 2^12]
nt: nx
m: 2
relaxation: FCF
coarse: [linear-fit, nonlinear-fit]
cases:
  - {scheme: heun-u2, cfl: 0.4, weight: abs_lambda^40}
  - {scheme: ssprk3-u3, cfl: 1.4, weight: abs_lambda^20}
table: {rows: [nx, nt], columns: [scheme, coarse], value: iterations}
plots:
  - {name: cycles, x: nx, y: iterations, by: [scheme, coarse]}
  - {name: residuals, kind: residuals, by: [scheme, coarse], panels: nx}
