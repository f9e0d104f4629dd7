---
scheme: custom
tableau: {a: [[5/12, -1/12], [3/4, 1/4]], b: [3/4, 1/4], c: [1/3, 1]}
stencil: {-1: -1, 0: 1}
nx: 16
final_time: 5d-1
coarse: nonlinear-fit
pattern: [{explicit: [-2, -1, 0], implicit: [-1, 0]}, characteristic]
width: m + 1
boundary: inflow
inflow: "t < 1 ? sin(pi*t) : max(0, speed)"
...
