title: Four responses to Zika on an island
model: outbreak
parameters:
  N: 50000
  beta_h: uniform(0.25, 0.45)
  gamma: 1 / uniform(4, 7)
time: { start: 2026-01-04, days: 1092, step: 7 }   # long enough for a slowed outbreak to end
members: 5000
outputs: [cases, rt, I]
measures:
  total_cases: total(cases)
  worst_week: peak(cases)

what_if:
  spraying:                    # three days in every fourteen, with an uncertain kill
    interventions:
      rounds: { from: 2026-02-01, for: 3, every: 14, multiply: { mu_v: uniform(3, 6) } }
  isolation:
    interventions:
      wards: { from: 30, set: { rho: 0.1 } }
  respond:                     # nets go out for 120 days whenever 200 people are infectious
    interventions:
      nets: { when: I > 200, for: 120, multiply: { beta_h: 0.7, beta_v: 0.7 } }
  vaccinate:
    interventions:
      campaign: { at: uniform(35, 55), move: { from: S, to: R, fraction: 0.3 } }
