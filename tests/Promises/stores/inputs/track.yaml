model: steady.yaml
parameters: { rate: uniform(0, 10) }
time: { start: 2026-01-04, days: 56, step: 28 }
members: 4
trajectories: 1
outputs: [cases]
fit: { data: first.csv, particles: 256, horizons: 2 }
