# Diffusion spreads a value far in one coarse step. What does a learnt Psi gain over
# rediscretization, and how wide is it? Compare the column coarse_nonzeros with nx.
title: The heat equation with a learnt coarse stepper
scheme: heat
speed: 0
diffusion: [0.01, 1]
final_time: 1
option.left: 1
option.right: -1
nx: [64, 256, 1024]
m: 8
coarse: [rediscretize, auto]
table: {rows: [diffusion, nx], columns: [coarse], value: iterations}
plots: [{name: cycles, x: nx, y: iterations, by: coarse, panels: diffusion}]
