title: "Figure 2: mosquitoes, R0 below 1"
model: isolation
preset: disease-free
time: { days: 30, step: 0.1 }
outputs: [V_1, V_2, V_3]
