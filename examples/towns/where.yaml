title: Which town to spray first? The towns and their figures are made up.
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
time: { days: 730 }
outputs: [cases, cases_in]
measures:
  total_cases: total(cases)
  total_in[place]: total(cases_in)
what_if:
  where it began:
    interventions:
      spraying[Porto Alto]: { from: 30, multiply: { mu_v: 2 } }
  where biting is worst:
    interventions:
      spraying[Lagoa Funda]: { from: 30, multiply: { mu_v: 2 } }
  everywhere:
    interventions:
      spraying[place]: { from: 30, multiply: { mu_v: 2 } }
