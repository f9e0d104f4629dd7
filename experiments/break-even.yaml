# How few cores does MGRIT need to catch up with sequential stepping? Ten digits from a random guess
# is a test of the solver. A simulation starts from a nested guess, and stops near the error of the
# discretization: compare error_vs_sequential with error_vs_exact in results.csv.
title: Cores to break even, SSP-RK3 + U3
scheme: ssprk3-u3
cfl: 1.4
nx: 1024
nt: 2^17
m: [16, 64, 256]
relaxation: [F, FCF]
cases:
  - {label: ten digits, guess: random}
  - {label: discretization error, guess: nested, tolerance: 0, absolute_tolerance: 3e-5}
table: {rows: [label, relaxation], columns: [m], value: break_even_cores}
plots: [{name: cores, x: m, y: break_even_cores, by: relaxation, panels: label}]
