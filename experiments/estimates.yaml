# How close are the two-level estimates to the convergence that a solve shows? The table has the
# measured factor for each cycle; results.csv has bound, exact_norm and lfa beside it, and
# `pintlab analyze` gives predicted_iterations.
title: Measured convergence factors
nx: 256
nt: [2^6, 2^8, 2^10, 2^12]
relaxation: [F, FCF]
cases:
  - {scheme: beuler-u1, cfl: 1, coarse: rediscretize}
  - {scheme: sdirk3-u3, cfl: 1, coarse: rediscretize}
  - {scheme: heun-u2, cfl: 0.4, coarse: nonlinear-fit}
  - {scheme: ssprk3-u3, cfl: 1.4, coarse: auto}
table: {rows: [scheme, coarse, relaxation], columns: [nt], value: convergence_factor}
plots:
  - name: estimates
    x: nt
    y: [convergence_factor, exact_norm, bound, lfa]
    panels: [scheme, coarse, relaxation]
