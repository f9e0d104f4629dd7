# Can first-order schemes be solved fast? The paper leaves them open, since a fit on Phi's own
# two points gains little. A window at the departure point, which auto picks, takes 1 to 5 cycles.
title: First-order upwinding
nx: [2^6, 2^8, 2^10]
nt: nx
m: [2, 8]
coarse: [rediscretize, nonlinear-fit, auto]
cases:
  # Forward Euler is unstable with the coarse step, so it is rediscretized by backward Euler.
  - {scheme: euler-u1, cfl: 0.85, coarse_scheme: beuler-u1}
  - {scheme: beuler-u1, cfl: 1}
table: {rows: [scheme, nx], columns: [m, coarse], value: iterations}
plots: [{name: cycles, x: nx, y: iterations, by: coarse, panels: [scheme, m]}]
