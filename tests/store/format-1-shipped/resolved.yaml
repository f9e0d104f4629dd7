nx: 16
nt: 8
cases:
  - {scheme: [beuler-u1, burgers, euler-u1, heat, heun-u2, lax-wendroff, rk4-u4, sdirk2-u2, sdirk3-u3, semi-lagrangian, ssprk3-u3, theta, variable-speed]}
  - {scheme: heun-u2, coarse: rediscretize, coarse_scheme: beuler-u1, label: two plugins}
  - {scheme: theta, option.theta: 0.6, coarse: linear-fit, timeout: 100}
  - {scheme: sdirk3-u3, coarse: rediscretize, levels: 3, threads: 1}
table:
  rows: [label, scheme]
  columns: [coarse]

# Defaults
speed: 1
diffusion: 0
reaction: 0
boundary: periodic
inflow: 0
time_periodic: false
m: 2
levels: 2
relaxation: FCF
relaxation_weight: 1
cycle: V
guess: random
seed: 0
tolerance: 1e-10
absolute_tolerance: 0
max_iterations: 50
pattern: fine
weight: "1/(1 - abs_lambda + 1e-6)^2"
target_bound: 0.02
save: none
timeout: none
