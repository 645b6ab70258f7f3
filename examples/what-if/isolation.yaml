title: The isolation rate
model: isolation
parameters: { alpha_1: uniform(0.4, 0.6) }
time: { days: 100 }
outputs: [I_s, I_a, rt]
measures: { peak_sick: peak(I_s), r0: r0 }
sweep: { rho: range(0, 1.4, 0.1) }
