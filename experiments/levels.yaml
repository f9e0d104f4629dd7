# Do more levels cost more cycles? Two levels leave nt/m steps to be taken in sequence, and all
# levels only a few. The column operator_complexity of results.csv has the extra work.
title: Two levels against many, V-cycles, m = 4
nx: 512
nt: [2^10, 2^12, 2^14]
m: 4
levels: [2, 3, max]
coarse: auto
cases:
  - {scheme: euler-u1, cfl: 0.85}
  - {scheme: heun-u2, cfl: 0.4}
  - {scheme: ssprk3-u3, cfl: 1.4}
  - {scheme: rk4-u4, cfl: 0.85}
  - {scheme: beuler-u1, cfl: 1}
  - {scheme: sdirk2-u2, cfl: 1}
  - {scheme: sdirk3-u3, cfl: 1}
table: {rows: [scheme], columns: [nt, levels], value: iterations}
plots: [{name: cycles, x: nt, y: iterations, by: levels, panels: scheme}]
