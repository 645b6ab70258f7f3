# How bad will it get, and what if we spray? The values are illustrative.
#   zika run scenario.yaml      runs it, and writes results/first-outbreak/report.html
#   zika check scenario.yaml    only looks for mistakes
name: first-outbreak
model: outbreak                   # `zika models` lists the built-in ones; or give the path of your own

parameters:                       # these replace the model's values; `zika models outbreak` shows them all
  N: 50000                        # people
  beta_h: uniform(0.3, 0.6)       # a distribution says how unsure you are; each member draws its own value
  gamma: 1 / uniform(4, 7)        # people are infectious for 4 to 7 days

time:
  start: 2026-01-04
  days: 728
  step: 7                         # a row of results for each week
members: 5000                     # how many times to run the model
outputs: [cases, I]

measures:                         # one number from each member
  total_cases: total(cases)
  worst_week: peak(cases)
  r0: r0

what_if:                          # each arm is compared with the baseline, member by member
  spraying:
    interventions:
      rounds:                     # three days in every fourteen, mosquitoes die four times as fast
        from: 2026-02-01
        until: 2027-02-01         # without this it never stops, and seems to prevent far more
        for: 3
        every: 14
        multiply: { mu_v: 4 }
