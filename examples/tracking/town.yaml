# A town's outbreak, fitted to its weekly counts. The counts are simulated, from beta_h 0.53, reporting 0.12 and I_0 100.
name: town
title: A simulated outbreak in a town
model: outbreak
parameters:
  N: 60000
  mu_v: 1 / 7
  beta_h: loguniform(0.1, 3)       # with a fit, the distributions are the priors
  reporting: loguniform(0.005, 1)
  I_0: loguniform(1, 1000)
time: { start: 2026-01-04, days: 280, step: 7 }
outputs: [cases]
measures:
  total_cases: total(cases)
  worst_week: peak(cases)
  r0: r0
fit:
  data: cases.csv
  observes: cases
what_if:
  spraying:
    interventions:
      rounds: { from: 2026-05-17, for: 3, every: 14, multiply: { mu_v: 4 } }
