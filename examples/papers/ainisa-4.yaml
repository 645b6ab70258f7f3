title: "Figure 4: mosquitoes, R0 above 1"
model: isolation
preset: endemic
time: { days: 800, step: 2 }
outputs: [V_1, V_2, V_3]
