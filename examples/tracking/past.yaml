# The whole of the simulated outbreak, for `zika track backtest`.
name: past
model: outbreak
parameters:
  N: 60000
  mu_v: 1 / 7
  beta_h: loguniform(0.1, 3)
  reporting: loguniform(0.005, 1)
  I_0: loguniform(1, 1000)
time: { start: 2026-01-04, days: 280, step: 7 }
fit:
  data: all-cases.csv
  observes: cases
