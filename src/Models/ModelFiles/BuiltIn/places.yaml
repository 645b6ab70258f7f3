name: places
title: An outbreak in many towns, joined by travel
about: >-
  The model outbreak in each town. Infectious people spend a share of their time in other towns, where mosquitoes may bite them.
  No one moves house. The two towns are made up: a scenario's strata replaces them with yours.
source: The usual SEIR–SEI form, with residence times
notes:
  - Travellers carry infection to the mosquitoes of the towns that they visit. They are not themselves infected away from home.
  - A town's shares of travel must add up to at most 1.

strata:
  place: [north, south]

parameters:
  N[place]:         { value: 100000, min: 1, unit: people, about: Population, origin: illustrative }
  I_0[place]:       { value: 0, min: 0, unit: people, about: Infectious on day 0, origin: illustrative }
  I_0[north]:       { value: 10, min: 0, unit: people, about: Infectious on day 0, origin: illustrative }
  beta_h[place]:    { value: 0.3, min: 0, unit: 1/day, about: Transmission from mosquitoes to people, origin: illustrative }
  beta_v[place]:    { value: 0.25, min: 0, unit: 1/day, about: Transmission from people to mosquitoes, origin: illustrative }
  iota[place]:      { value: 0, min: 0, unit: people/day, about: Infections from outside all the towns, origin: illustrative }
  sigma_h:          { value: 1 / 6, min: 0, unit: 1/day, about: End of incubation in people, origin: illustrative }
  gamma:            { value: 1 / 5.5, min: 0, unit: 1/day, about: Recovery, origin: illustrative }
  rho[place]:       { value: 0, min: 0, unit: 1/day, about: Isolation of infectious people, origin: illustrative }
  sigma_v:          { value: 1 / 10, min: 0, unit: 1/day, about: End of incubation in mosquitoes, origin: illustrative }
  mu_v[place]:      { value: 1 / 14, min: 0, unit: 1/day, about: Mosquito deaths, origin: illustrative }
  Lambda_v[place]:  { value: mu_v, min: 0, unit: 1/day, about: Mosquito hatching, origin: illustrative }
  reporting:        { value: 0.1, min: 0, max: 1, about: Share of infections that are reported, origin: illustrative }
  travel[from in place, to in place]:
    { value: 0, min: 0, max: 1, about: Share of their time that one town's people spend in another, origin: illustrative }
  travel[north, south]: { value: 0.01, min: 0, about: Share of their time spent in the south, origin: illustrative }
  travel[south, north]: { value: 0.01, min: 0, about: Share of their time spent in the north, origin: illustrative }
  at_home[place]:   { value: "1 - sum(p in place, travel[place, p])", min: 0, about: Share of time at home, origin: illustrative }

compartments:
  S[place]:   { initial: N - E - I - R, about: Susceptible people, origin: illustrative }
  E[place]:   { infected: true, about: Exposed people, origin: illustrative }
  I[place]:   { initial: I_0, infected: true, about: Infectious people, origin: illustrative }
  R[place]:   { about: Recovered or isolated people, origin: illustrative }
  S_v[place]: { initial: 1, continuous: true, about: Susceptible mosquitoes, origin: illustrative }
  E_v[place]: { infected: true, continuous: true, about: Exposed mosquitoes, origin: illustrative }
  I_v[place]: { infected: true, continuous: true, about: Infectious mosquitoes, origin: illustrative }

populations:
  humans: [S, E, I, R]
  mosquitoes: [S_v, E_v, I_v]

let:
  present[place]: (1 - sum(p in place, travel[place, p])) * I + sum(p in place, travel[p, place] * I[p])

flows:
  bite[place]:       { from: S, to: E, rate: (beta_h * I_v + iota / N) * S, infection: true }
  onset[place]:      { from: E, to: I, rate: sigma_h * E }
  recovery[place]:   { from: I, to: R, rate: (gamma + rho) * I }
  hatching[place]:   { to: S_v, rate: Lambda_v }
  uptake[place]:     { from: S_v, to: E_v, rate: beta_v * S_v * present / N, infection: true }
  maturation[place]: { from: E_v, to: I_v, rate: sigma_v * E_v }
  death_S_v[place]:  { from: S_v, rate: mu_v * S_v }
  death_E_v[place]:  { from: E_v, rate: mu_v * E_v }
  death_I_v[place]:  { from: I_v, rate: mu_v * I_v }

outputs:
  cases: reporting * sum(p in place, incidence(onset[p]))
  infections: sum(p in place, incidence(bite[p]))
  cases_in[place]: reporting * incidence(onset)

measures:
  total_cases: total(cases)
  total_infections: total(infections)
  attack_rate: total(infections) / sum(p in place, N[p])
  peak_cases: peak(cases)
  peak_day: peak_day(cases)
