title: A folder of format 1
scheme: custom
tableau: {a: [[0]], b: [1]}
stencil: {-1: -1, 0: 1}
nx: 4
nt: 8
label: "tab\u0009and \\ backslash"
coarse: rediscretize
cases:
  - {cfl: 1, coarse: ideal, save: all, initial: x}
  - {cfl: 1/nx, max_iterations: 1}
table:
  rows: [cfl]
  columns: []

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
