# Day 0 is the day on which the last reported case fell ill, with spraying under way. Nine in ten infections are never seen, so
# others may be ill or incubating. The numbers are made up.
title: How long after the last case until it is probably over?
model: outbreak-counted
parameters:
  N: 5000
  mu_v: 1 / 4
initial:
  I: 1 + uniform(0, 8)
  E: uniform(0, 10)
  I_v: uniform(0, 10)
  R: 1500
stochastic: {}
members: 4000
outputs: [infections]
measures:
  last_day: first_day(E + I + E_v + I_v == 0)
  over_by_day_45: value_at(E + I + E_v + I_v, 45) == 0
  over_by_day_90: value_at(E + I + E_v + I_v, 90) == 0
  over_by_day_135: value_at(E + I + E_v + I_v, 135) == 0
