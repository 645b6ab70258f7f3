title: The immigration paper's model, by chance
model: immigration
stochastic: {}
members: 400
outputs: [I_1, I_2, I_v, infections]
