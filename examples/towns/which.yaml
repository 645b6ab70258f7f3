title: Which towns to cover with one budget. The towns and the costs are made up.
model: places
strata:
  place: table(towns.csv, place)
define:
  season: uniform(0.8, 1.2)
parameters:
  N[place]: table(towns.csv, people)
  beta_h[place]: table(towns.csv, biting) * season
  travel[from in place, to in place]: table(travel.csv, share, 0)
  I_0[Porto Alto]: 5
time: { days: 1460, step: 7 }
outputs: [cases, cases_in]
measures:
  total_cases: total(cases)
decide:
  choices:
    cover[place]: [0, 1]
  interventions:
    spraying[place]: { from: 30, multiply: { mu_v: 1 + 1.5 * cover }, cost: 2 * N * cover }
  minimise: mean(total_cases)
  budgets: [120000, 250000]
