title: What the size of the outbreak depends on
model: outbreak
parameters:
  beta_h: uniform(0.15, 0.45)
  gamma: 1 / uniform(4, 7)
  mu_v: 1 / uniform(8, 20)
  sigma_v: 1 / uniform(8, 12)
  reporting: uniform(0.08, 0.12)
time: { days: 364, step: 7 }
outputs: [cases]
measures: { total_cases: total(cases), worst_day: peak_day(cases) }
members: 8192
sampling: sobol
sensitivity: sobol             # or prcc
