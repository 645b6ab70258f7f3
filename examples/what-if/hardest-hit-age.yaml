title: Infections among juveniles and adults
model: age-structured
parameters: { g: uniform(0.7, 1.2) }
time: { days: 730 }
outputs: [infections, infections_juvenile, infections_adult]
measures:                      # per person present at the start
  total_infections: total(infections)
  per_juvenile: total(infections_juvenile) / 970
  per_adult: total(infections_adult) / 9030
what_if:
  nets-for-juveniles:
    interventions:
      nets: { from: 7, multiply: { beta_1: 0.2 } }
