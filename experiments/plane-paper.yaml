# Does the paper's table for explicit schemes carry over to two dimensions? There Psi has Phi's own
# pattern and the paper's weights; auto chooses both itself.
title: Explicit schemes in 2-D, FCF-relaxation, m = 2
nx: [32, 64, 128]
ny: nx
nt: nx
m: 2
speed_y: [1, 0.6]
cases:
  - {scheme: heun-u2, cfl: 0.4, coarse: linear-fit, weight: abs_lambda^40}
  - {scheme: heun-u2, cfl: 0.4, coarse: auto}
  - {scheme: ssprk3-u3, cfl: 1.4, coarse: linear-fit, weight: abs_lambda^20}
  - {scheme: ssprk3-u3, cfl: 1.4, coarse: auto}
table: {rows: [speed_y, nx, ny, nt], columns: [scheme, coarse], value: iterations}
plots: [{name: cycles, x: nx, y: iterations, by: [scheme, coarse], panels: speed_y}]
