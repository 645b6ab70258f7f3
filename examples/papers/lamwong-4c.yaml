title: "Figure 4: infected mosquitoes, with illustrative values"
model: age-structured
preset: endemic
time: { days: 200 }
outputs: [E_m, I_m]
