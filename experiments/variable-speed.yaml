# A speed that varies in space rules out fitted coarse steppers. Semi-Lagrangian steps are stable on
# every level: is that enough for rediscretization to converge independently of the grid?
# Compare each count with nt/2m, after which any coarse stepper gives the exact solution.
title: Advection with variable speed
scheme: variable-speed
option.amplitude: [0, 0.5]
nx: [64, 256, 1024]
m: [2, 4]
max_iterations: 100
table: {rows: [option.amplitude, nx], columns: [m], value: iterations}
plots: [{name: cycles, x: nx, y: iterations, by: [option.amplitude, m]}]
