# Can the coarse levels of the heat equation in two dimensions have a coarser grid too?
title: The heat equation in 2-D, with coarsening in space
scheme: sdirk2-u2
speed: 0
diffusion: 0.1
final_time: 1
nx: [32, 48, 64]
ny: nx
nt: 4*nx
m: 4
coarse: rediscretize
levels: [2, 3]
space_coarsening: [1, 2]
table: {rows: [nx, ny, nt], columns: [levels, space_coarsening], value: iterations}
plots: [{name: residuals, kind: residuals, by: [levels, space_coarsening], panels: nx}]
