title: Repellent, condoms, fogging or faster treatment
model: direct-transmission
parameters:
  beta_1: uniform(0.05, 0.15)
  beta_2: uniform(0.1, 0.3)
time: { days: 90 }
outputs: [infections, I_h, rt]
measures: { total_infections: total(infections), infected_at_end: final(I_h) }
what_if:
  repellent:
    interventions:
      repellent: { from: 10, multiply: { beta_2: 0.5, beta_3: 0.5 } }
  condoms:
    interventions:
      condoms: { from: 10, multiply: { beta_1: 0.3 } }
  fogging:
    interventions:
      fogging: { from: 10, for: 2, every: 7, add: { mu_v: 0.8 } }
  faster-treatment:
    interventions:
      treatment: { from: 10, multiply: { gamma: 2 } }
