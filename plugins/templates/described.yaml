# How many cycles does MGRIT take with @NAME@, as the grid and the coarsening factor grow?
title: MGRIT with @NAME@
scheme: ./@NAME@.so
nx: [64, 128, 256]
m: [2, 4, 16]
coarse: auto
table: {rows: [nx], columns: [m], value: iterations}
