# How much better than rediscretization is a fitted Psi of the same cost for an implicit scheme?
# Table 2 of Krzysik, arXiv:1902.07757: cycles, or DNC where 50 are not enough.
title: SDIRK3 with third-order upwinding, CFL number 1
scheme: sdirk3-u3
cfl: 1
nx: [2^6, 2^8, 2^10, 2^12]
nt: nx
relaxation: [F, FCF]
m: [2, 4]
coarse: [rediscretize, nonlinear-fit]
table: {rows: [nx, nt], columns: [relaxation, m, coarse], value: iterations}
plots:
  - {name: cycles, x: nx, y: iterations, by: coarse, panels: [relaxation, m]}
  - {name: residuals, kind: residuals, by: [coarse, nx], panels: [relaxation, m]}
