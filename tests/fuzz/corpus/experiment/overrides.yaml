scheme: theta
nx: 16
option.theta: [0.5, 1]
reaction: option.theta
diffusion: dx/10
time_periodic: yes
coarse: rediscretize
coarse_scheme: beuler-u1
label: "=1+1 \u00e9"
relaxation=fcfcfguess=[zero,nested]timeout=none