title: "Figure 3: adults, with recovered values"
model: age-structured
preset: disease-free
time: { days: 365 }
outputs: [S_2, E_2, I_2, R_2]
