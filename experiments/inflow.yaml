# A coarse stepper is fitted on the periodic grid. Does it work as well with an inflow boundary?
title: Periodic against inflow boundaries
scheme: [heun-u2, ssprk3-u3, sdirk3-u3]
nx: 500
nt: 2*nx
m: [2, 8, 32]
boundary: [periodic, inflow]
inflow: sin(pi*t)^4
table: {rows: [scheme, m], columns: [boundary], value: iterations}
plots: [{name: cycles, x: m, y: iterations, by: boundary, panels: scheme}]
