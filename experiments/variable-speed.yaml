# Semi-Lagrangian steps are stable on every level: is that enough for rediscretization to converge
# independently of the grid, as the Psi that auto learns from the plugin's steps does?
# Compare each count with nt/2m, after which any coarse stepper gives the exact solution.
title: Advection with variable speed
scheme: variable-speed
option.amplitude: [0, 0.5]
nx: [64, 256, 1024]
m: [2, 4]
coarse: [rediscretize, auto]
max_iterations: 100
table: {rows: [option.amplitude, nx], columns: [coarse, m], value: iterations}
plots: [{name: cycles, x: nx, y: iterations, by: [coarse, m], panels: option.amplitude}]
