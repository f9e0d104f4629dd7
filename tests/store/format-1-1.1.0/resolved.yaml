nx: 16
nt: 32
cases:
  - {scheme: heun-u2, save: final, track_error: true}
  - {scheme: heun-u2, speed: "2 + sin(pi*x)^2/2", source: "1e-1*cos(pi*(x - t))", form: conservative}
  - {scheme: heun-u2, speed: "1 + (abs(x) < 0.4)", diffusion: 0.001}
  - {scheme: sdirk3-u3, boundary: inflow, inflow: "sin(t)", coarse: rediscretize}
  - {scheme: sdirk3-u3, speed: "2 + sin(pi*x)", time_map: s^2}
  - {scheme: heun-u2, time_periodic: true, reaction: 1, source: "sin(pi*x)"}
  - {scheme: conservation-law, cfl: 0.2}
  - {scheme: lorenz, levels: 1}
title: Stored by release 1.1.0
table:
  rows: [scheme, speed]
  columns: []
  value: [iterations]

# Defaults
start_time: 0
time_map: s
speed: 1
form: advective
diffusion: 0
reaction: 0
source: 0
boundary: periodic
inflow: 0
time_periodic: false
m: 2
levels: 2
space_coarsening: 1
relaxation: FCF
relaxation_weight: 1
cycle: V
guess: random
seed: 0
stop: residual
tolerance: 1e-10
absolute_tolerance: 0
max_iterations: 50
pattern: fine
weight: "1/(1 - abs_lambda + 1e-6)^2"
target_bound: 0.02
save: none
track_error: false
timeout: none
