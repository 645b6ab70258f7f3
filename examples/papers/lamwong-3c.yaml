title: "Figure 3: infected mosquitoes, with recovered values"
model: age-structured
preset: disease-free
time: { days: 200 }
outputs: [E_m, I_m]
