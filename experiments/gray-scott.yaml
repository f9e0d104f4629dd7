# Two drops grow into a pattern. Does MGRIT converge for such a reaction in two dimensions?
title: The Gray-Scott reaction
scheme: gray-scott
nx: 64
ny: nx
final_time: [100, 400, 1600]
nt: 4*final_time
m: 4
save: final
guess: coarse-grid
coarse: rediscretize
table: {rows: [final_time], value: [iterations, error_vs_sequential]}
plots: [{name: residuals, kind: residuals, by: final_time}]
