# How many cycles does MGRIT take with @NAME@, on two and three levels?
title: MGRIT with @NAME@
scheme: ./@NAME@.so
nx: [16, 32]
ny: nx
speed_y: 0.5
nt: 4*nx
m: 4
levels: [2, 3]
table: {rows: [nx], columns: [levels], value: iterations}
