title: "Figure 5: transmission to mosquitoes, and the infected mosquitoes"
model: immigration-scaled
time: { days: 60, step: 0.25 }
outputs: [i_v]
sweep: { theta: [0.1333, 0.63], gamma: [0.2, 0.7] }
