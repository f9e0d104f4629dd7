# Five speeds that vary in space, the last two in time as well. Does a Psi that is learnt row by row
# converge as fast as the fit for a constant speed, and does rediscretization?
# An explicit scheme is unstable with a coarse step, so rediscretization takes an implicit one.
title: Advection with five variable speeds
scheme: ssprk3-u3
cfl: 0.8
speed:
  - 1 + sin(pi*x)/2
  - (1 + cos(pi*x)^2)/2
  - -sin(pi*x)/pi
  - -sin(pi*(x - t))^2
  - cos(2*pi*x)*cos(2*pi*t)
form: [advective, conservative]
nx: 256
nt: 2*nx
m: 8
max_iterations: 30
cases:
  - {coarse: auto}
  - {coarse: rediscretize, coarse_scheme: sdirk3-u3}
table: {rows: [form, speed], columns: [coarse], value: iterations}
plots: [{name: histories, kind: residuals, by: [coarse, form], panels: speed}]
