title: "Figure 1: R0 below 1"
model: direct-transmission
preset: disease-free
time: { days: 60, step: 0.2 }
outputs: [S_h, I_h, R_h, S_v, I_v]
solver: { method: rk4, step: 0.01 }   # as in the paper
