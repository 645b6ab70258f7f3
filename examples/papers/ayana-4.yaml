title: "Figure 4: case 3"
model: immigration-scaled
preset: case-3
time: { days: 100, step: 0.25 }
outputs: [s_h, i_1, i_2, i_v]
