title: "Figure 4: juveniles, with illustrative values"
model: age-structured
preset: endemic
time: { days: 100, step: 0.5 }
outputs: [S_1, E_1, I_1, R_1]
