title: When to start spraying, and for how long. The costs are made up.
model: outbreak
parameters:
  beta_h: uniform(0.3, 0.5)
  beta_v: uniform(0.22, 0.28)
time: { start: 2026-01-04, days: 730 }
outputs: [cases]
measures:
  total_cases: total(cases)
  peak_cases: peak(cases)
decide:
  choices:
    start: { min: 2026-01-11, max: 2026-08-01 }
    length: range(0, 90, 15)
  interventions:
    spray: { from: start, for: length, multiply: { mu_v: 3 }, cost: 500 * length }
  minimise: mean(total_cases)
  budgets: [15000, 30000, 45000]
  members: 200
  tries: 300
  learn: true
