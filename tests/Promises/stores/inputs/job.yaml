model: steady.yaml
parameters: { rate: uniform(1, 3) }
time: { start: 2026-01-04, days: 14, step: 7 }
members: 12
trajectories: 1
what_if: { halved: { interventions: { half: { from: 7, multiply: { rate: 0.5 } } } } }
sensitivity: prcc
