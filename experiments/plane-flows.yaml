# A shear, a flow in cells, and a flow that turns back in time. Does a Psi that is learnt row by row
# converge fast in two dimensions, and does rediscretization?
title: Advection in 2-D with three flows
scheme: ssprk3-u3
cfl: 1.4
nx: 40
ny: nx
nt: 96
m: 4
coarse: [rediscretize, auto]
max_iterations: 10
cases:
  - {label: shear, speed: 1 + sin(pi*y)/2, speed_y: cos(pi*x)/2}
  - {label: cells, speed: sin(pi*x)*cos(pi*y), speed_y: -cos(pi*x)*sin(pi*y)}
  - {label: turning, speed: sin(pi*y)^2*cos(2*pi*t/3.4), speed_y: -cos(pi*x)^2*cos(2*pi*t/3.4)}
table: {rows: [label], columns: [coarse], value: [iterations, coarse_nonzeros]}
plots: [{name: residuals, kind: residuals, by: coarse, panels: label}]
