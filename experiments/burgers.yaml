# Does MGRIT still converge once Burgers' equation has formed shocks?
# From the default initial value they appear at t = 0.245.
title: Burgers' equation before and after its shocks
scheme: burgers
nx: [64, 256]
nt: 2*nx
final_time: [0.2, 1, 4]
m: 4
levels: [2, 3]
guess: nested
table: {rows: [final_time, nx], columns: [levels], value: iterations}
plots: [{name: shocks, x: final_time, y: iterations, by: [nx, levels]}]
