title: "Figure 2, with illustrative values"
model: men-women-children
preset: figure-2
time: { days: 500 }
outputs: [S_m, S_f, I_f, R]
