# Does convergence survive coarsening by 2 up to 256, and how wide must Psi become for it? The
# table has the cycles; the column coarse_nonzeros of results.csv has the widths.
title: Two levels with coarse auto
nx: 1024
nt: 4096
coarse: auto
m: [2, 4, 16, 64, 256]
cases:
  - {scheme: euler-u1, cfl: 0.85}
  - {scheme: heun-u2, cfl: 0.4}
  - {scheme: ssprk3-u3, cfl: 1.4}
  - {scheme: rk4-u4, cfl: 0.85}
  - {scheme: beuler-u1, cfl: 1}
  - {scheme: sdirk2-u2, cfl: 1}
  - {scheme: sdirk3-u3, cfl: 1}
  - {scheme: sdirk3-u3, cfl: 4}
table: {rows: [scheme, cfl], columns: [m], value: iterations}
plots:
  - {name: cycles, x: m, y: iterations, by: [scheme, cfl]}
  - {name: width, x: m, y: coarse_nonzeros, by: [scheme, cfl], log: xy}
