title: "Figure 1, with illustrative values"
model: men-women-children
preset: figure-1
time: { days: 500 }
outputs: [S_m, S_f, I_f, R]
