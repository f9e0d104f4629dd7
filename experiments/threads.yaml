# How much faster does a solve get with more threads? The coarse solve is serial, so a larger m
# scales further. Trim the list of threads to the cores of your node, and run one job at a time.
title: Thread scaling, SSP-RK3 + U3
scheme: ssprk3-u3
cfl: 1.4
nx: 4096
nt: 2^14
m: [4, 16, 64]
threads: [1, 2, 4, 8]
table: {rows: [threads], columns: [m], value: solve_seconds}
plots: [{name: scaling, kind: scaling, by: m}]
