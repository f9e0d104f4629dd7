# Sound is reflected at each layer, and travels both ways. Does a learnt Psi serve such a system?
title: Acoustics in a layered medium
scheme: acoustics
nx: [256, 1024]
nt: 4*nx
m: [4, 16, 64]
option.layers: [4, 32]
coarse: auto
table: {rows: [option.layers, nx], columns: [m], value: iterations}
plots: [{name: width, x: m, y: coarse_nonzeros, by: option.layers, panels: nx}]
