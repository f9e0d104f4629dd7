# Does an initial-value problem converge like the time-periodic one, for which Fourier analysis in
# time is exact? The paper's section 3.1 rests on that observation for advection-reaction. The two
# agree once nt is long enough that the cycles do not simply step through all of time.
title: Advection-reaction with SDIRK3, rediscretized, m = 2
scheme: sdirk3-u3
cfl: 1
nx: 256
nt: [2^6, 2^8, 2^10]
coarse: rediscretize
relaxation: [F, FCF]
reaction: [0.1, 1, 10]
time_periodic: [false, true]
table: {rows: [relaxation, reaction], columns: [nt, time_periodic], value: iterations}
names: {time_periodic=false: initial value, time_periodic=true: periodic}
plots: [{name: cycles, x: nt, y: iterations, by: time_periodic, panels: [reaction, relaxation]}]
