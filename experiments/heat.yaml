# Rediscretization fails for advection. Does it give grid-independent convergence for diffusion?
title: The heat equation with Dirichlet ends and a source
scheme: heat
speed: 0
diffusion: 1
final_time: 1
option.left: 1
option.right: -1
nx: [64, 256, 1024]
m: 4
levels: [2, 3]
relaxation: [F, FCF]
table: {rows: [nx], columns: [levels, relaxation], value: iterations}
plots: [{name: cycles, x: nx, y: iterations, by: [levels, relaxation]}]
