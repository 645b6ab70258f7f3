title: One infectious traveller arrives in a town of 5,000. Will there be an outbreak?
model: outbreak-counted
parameters:
  N: 5000
  I_0: 1
  beta_h: uniform(0.2, 0.4)
stochastic: { repeats: 4 }
members: 4000
time: { days: 730, step: 7 }
outputs: [infections]
measures:
  dies_out: total(infections) < 50
  total_infected: I_0 + total(infections)
what_if:
  isolate: { parameters: { rho: 0.2 } }
