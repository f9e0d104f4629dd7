# How much diffusion does it take until rediscretization converges as it does for the heat
# equation? Diffusion matters on the grid from about speed * dx, which is 0.008 here.
title: From advection to diffusion with SDIRK3
scheme: sdirk3-u3
cfl: 1
nx: 256
nt: 1024
diffusion: [0, 1e-4, 1e-3, 1e-2, 1e-1, 1]
m: [2, 4, 16]
coarse: [rediscretize, auto]
table: {rows: [diffusion], columns: [coarse, m], value: iterations}
plots: [{name: diffusion, x: diffusion, y: iterations, by: m, panels: coarse, log: x}]
