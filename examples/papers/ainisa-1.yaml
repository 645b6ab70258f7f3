title: "Figure 1: people, R0 below 1"
model: isolation
preset: disease-free
time: { days: 800, step: 2 }
outputs: [S, E, I_a, I_s, J, R]
