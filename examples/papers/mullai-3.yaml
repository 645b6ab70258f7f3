title: "Figure 3, with illustrative values"
model: men-women-children
preset: figure-3
time: { days: 500 }
outputs: [S_f, S_c, I_c, R]
