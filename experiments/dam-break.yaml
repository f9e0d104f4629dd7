# Does Newton's method serve a system? The time step is small enough for the rediscretized step to be
# stable.
title: A dam break in shallow water
scheme: shallow-water
option.width: 0
nx: [64, 128, 256]
nt: 4*nx
cfl: 0.18
m: 4
guess: coarse-grid
coarse: [rediscretize, newton]
table: {rows: [nx], columns: [coarse], value: [iterations, probe_sweeps]}
plots: [{name: residuals, kind: residuals, by: coarse, panels: nx}]
