cases:
  - {scheme: ssprk3-u3, nx: 32, nt: 64, final_time: 2, m: 4, speed: "1 + sin(pi*x)/2", source: "sin(pi*x)*cos(pi*t)", time_periodic: true, reaction: 1e-7, tolerance: 1e-6}
  - {scheme: euler-u1, nx: 64, nt: 128, final_time: 1, levels: 1, form: conservative, speed: "1 + (abs(x) < 0.4)", initial: "1/(1 + (abs(x) < 0.4))"}
  - {scheme: sdirk3-u3, speed: 0, nx: 8, nt: 2000, levels: 1, final_time: 100, initial: 0, source: "(t > 50.15)*(t < 50.65)/0.5"}
  - {scheme: custom, tableau: {a: [[0, 0], [0.5, 0.5]], b: [0.5, 0.5]}, stencil: {-1: -0.5, 1: 0.5}, speed: "sign(x)", nx: 64, nt: 4096, levels: 1, initial: "cos(pi*x) + sin(pi*x)", diffusion: 1e-12}
  - {scheme: acoustics, nx: 16, nt: 32, coarse: rediscretize}
  - {scheme: heun-u2, nx: 16, speed: 1 + t, time_map: s^2, cfl: 0.1, levels: 1}
  - {scheme: conservation-law, nx: 16, time_map: s^2, cfl: 0.2, levels: 1}
title: "Stored by release 1.1.0, and corrected since"
table:
  rows: [scheme, speed]
  columns: []
  value: [iterations]

# Defaults
nx: 256
nt: nx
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
