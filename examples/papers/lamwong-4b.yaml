title: "Figure 4: adults, with illustrative values"
model: age-structured
preset: endemic
time: { days: 365 }
outputs: [S_2, E_2, I_2, R_2]
