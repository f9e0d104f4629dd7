# Newton's method converges quadratically, and rediscretization linearly. Up to t = 4 the Lorenz
# system makes errors grow, but the coarse-grid guess is still near the solution.
title: The Lorenz system up to t = 4
scheme: lorenz
final_time: 4
nt: [320, 384, 512]
m: 8
guess: coarse-grid
coarse: [rediscretize, newton]
table: {rows: [nt], columns: [coarse], value: [iterations, probe_sweeps]}
plots: [{name: residuals, kind: residuals, by: coarse, panels: nt}]
