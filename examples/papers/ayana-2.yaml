title: "Figure 2: case 1"
model: immigration-scaled
preset: case-1
time: { days: 40, step: 0.25 }
outputs: [s_h, i_1, i_2, i_v]
