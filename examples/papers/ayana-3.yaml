title: "Figure 3: case 2"
model: immigration-scaled
preset: case-2
time: { days: 15, step: 0.25 }
outputs: [s_h, i_1, i_2, i_v]
