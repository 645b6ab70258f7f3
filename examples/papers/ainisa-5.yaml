title: "Figure 5: the isolation rate and the infected"
model: isolation
preset: endemic
time: { days: 60, step: 0.25 }
outputs: [I_s, I_a]
sweep: { rho: [0, 0.2, 0.6, 1.2] }
