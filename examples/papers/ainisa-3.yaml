title: "Figure 3: people, R0 above 1"
model: isolation
preset: endemic
time: { days: 800, step: 2 }
outputs: [S, E, I_a, I_s, J, R]
