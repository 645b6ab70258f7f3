title: Which town to spray first? The towns and their figures are made up.
model: model.yaml
parameters:
  mosquitoes: uniform(0.8, 1.2)
time: { days: 730 }
outputs: [infections, infections_in]
what_if:
  where it began:
    interventions:
      spraying[Porto Alto]: { from: 30, for: 90, multiply: { mu_v: 2 } }
  where biting is worst:
    interventions:
      spraying[Lagoa Funda]: { from: 30, for: 90, multiply: { mu_v: 2 } }
  everywhere:
    interventions:
      spraying[place]: { from: 30, for: 90, multiply: { mu_v: 2 } }
