# Does Newton's method keep its few cycles once there are shocks, and as the grid is refined? The
# time step is small enough for the rediscretized step to be stable. Each run's plot of its solution
# shows the shocks in space and time.
title: Conservation laws with shocks, by WENO3
scheme: conservation-law
nx: [64, 128]
nt: 8*nx
m: 4
guess: coarse-grid
cases:
  - {option.flux: burgers, cfl: 0.2}
  - {option.flux: buckley-leverett, cfl: 0.085}
coarse: [rediscretize, newton]
save: all
table: {rows: [option.flux, nx], columns: [coarse], value: [iterations, probe_sweeps]}
plots: [{name: residuals, kind: residuals, by: [coarse, nx], panels: option.flux}]
