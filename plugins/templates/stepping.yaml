# How many cycles does MGRIT take with @NAME@, on two and three levels?
title: MGRIT with @NAME@
scheme: ./@NAME@.so
nx: [64, 128, 256]
option.growth: 1
m: 4
levels: [2, 3]
guess: nested
table: {rows: [nx], columns: [levels], value: iterations}
