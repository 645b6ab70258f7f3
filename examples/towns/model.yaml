name: towns
about: The built-in model outbreak in several towns, whose infectious people also spend time in others.

strata:
  place: table(towns.csv, place)

parameters:
  N[place]:      { value: "table(towns.csv, people)", min: 1, unit: people }
  beta_h[place]: { value: "table(towns.csv, biting) * mosquitoes", min: 0, unit: 1/day }
  mosquitoes:    { value: 1, min: 0, about: A factor on biting in every town }
  mu_v[place]:   { value: 1 / 14, min: 0, unit: 1/day }
  visits[from in place, to in place]:
    value: table(visits.csv, share, 0)
    min: 0
    about: The share of their time that one town's people spend in another

compartments:
  S[place]:   N - I
  E[place]:   { infected: true }
  I[place]:   { infected: true }
  I[Porto Alto]: 5
  R[place]:   {}
  S_v[place]: 1
  E_v[place]: { infected: true }
  I_v[place]: { infected: true }

let:
  away[place]: sum(p in place, visits[place, p])
  present[place]: (1 - away) * I + sum(p in place, visits[p, place] * I[p])

flows:
  bite[place]:       { from: S, to: E, rate: beta_h * I_v * S, infection: true }
  onset[place]:      { from: E, to: I, rate: E / 6 }
  recovery[place]:   { from: I, to: R, rate: I / 5.5 }
  hatching[place]:   { to: S_v, rate: 1 / 14 }
  uptake[place]:     { from: S_v, to: E_v, rate: 0.25 * S_v * present / N, infection: true }
  maturation[place]: { from: E_v, to: I_v, rate: E_v / 10 }
  death_S_v[place]:  { from: S_v, rate: mu_v * S_v }
  death_E_v[place]:  { from: E_v, rate: mu_v * E_v }
  death_I_v[place]:  { from: I_v, rate: mu_v * I_v }

outputs:
  infections: sum(p in place, incidence(bite[p]))
  infections_in[place]: incidence(bite)

measures:
  total_infections: total(infections)
  total_in[place]: total(infections_in)
