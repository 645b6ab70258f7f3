title: "Figure 6: arrivals without symptoms, and the infected"
model: immigration-scaled
time: { days: 60, step: 0.25 }
outputs: [i_2]
sweep: { p_2: [0, 0.05, 0.1, 0.15] }
