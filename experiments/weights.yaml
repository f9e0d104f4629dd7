# Does a weight shaped like the bound beat the paper's powers of |lambda|? All these fits have
# Phi's own pattern. The weight 1 is plain truncation, and the last one is the default.
title: Weights of the linear fit, FCF-relaxation, m = 2
nx: [2^8, 2^10]
nt: nx
coarse: linear-fit
weight: [1, abs_lambda^20, abs_lambda^40, 1/(1 - abs_lambda + 1e-6)^2]
cases:
  - {scheme: heun-u2, cfl: 0.4}
  - {scheme: ssprk3-u3, cfl: 1.4}
table: {rows: [weight], columns: [scheme, nx], value: iterations}
names: {"1/(1 - abs_lambda + 1e-6)^2": the default weight}
plots: [{name: residuals, kind: residuals, by: weight, panels: [scheme, nx]}]
