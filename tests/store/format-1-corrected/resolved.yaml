cases:
  - {scheme: lax-wendroff, nx: 64, coarse: rediscretize, guess: nested, m: 8}
  - {scheme: heun-u2, nx: 16, nt: 64, coarse: ideal, tolerance: 1e-30, max_iterations: 4}
  - {scheme: heun-u2, nx: 16, guess: zero, initial: "1e-170*sin(pi*x)"}
  - {scheme: euler-u1, cfl: 1, nx: 100, nt: 10, levels: 1, initial: "abs(x)<0.5"}
  - {scheme: sdirk3-u3, nx: 4, nt: 8, coarse: rediscretize}
  - {scheme: custom, tableau: {a: [[0]], b: [1]}, stencil: {-1: -1, 0: 1}, cfl: 0.5, nx: 16, guess: zero, initial: "1e170*sin(pi*x)"}
  - {scheme: sdirk3-u3, nx: 32, nt: 128, m: 4, boundary: inflow, coarse: linear-fit}
table:
  rows: [scheme, nx]
  columns: [coarse]

# Defaults
nx: 256
nt: nx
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
