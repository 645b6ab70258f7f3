title: "Figure 3: juveniles, with recovered values"
model: age-structured
preset: disease-free
time: { days: 100, step: 0.5 }
outputs: [S_1, E_1, I_1, R_1]
