# How bad will it get on an island of 50,000 people, and how sure are we? The values are illustrative.
name: island-outbreak
title: Zika on an island of 50,000
model: outbreak

parameters:
  N: 50000
  beta_h: uniform(0.25, 0.6)                  # transmission from mosquitoes to people
  gamma: 1 / uniform(4, 7)                    # people are infectious for 4 to 7 days
  mu_v: 1 / triangular(8, 14, 20)             # a mosquito lives for about two weeks
  beta_v: 0.25 * (1 + 0.3 * sin(2 * pi * t / 365))   # the wet season comes first
  reporting: beta(4, 36)                      # about one infection in ten is reported
initial:
  I: 5

time: { start: 2026-01-04, days: 364, step: 7 }
members: 20000
seed: 1
outputs: [cases, I, S]

measures:
  total_cases: total(cases)
  worst_week: peak(cases)
  worst_day: peak_day(cases)
  attack_rate: 1 - final(S) / N
