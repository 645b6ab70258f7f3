name: outbreak
title: An outbreak in one place, for real case counts
about: >-
  People pass through susceptible, exposed, infectious and recovered, and mosquitoes through susceptible, exposed and
  infectious. Mosquitoes are counted as fractions of their usual number. No one is born or dies within the outbreak.
source: The usual SEIR–SEI form

parameters:
  N:         { value: 100000, min: 1, unit: people, about: Population, origin: illustrative }
  I_0:       { value: 10, min: 0, unit: people, about: Infectious on day 0, origin: illustrative }
  beta_h:    { value: 0.3, min: 0, unit: 1/day, about: Transmission from mosquitoes to people, origin: illustrative }
  beta_v:    { value: 0.25, min: 0, unit: 1/day, about: Transmission from people to mosquitoes, origin: illustrative }
  beta_d:    { value: 0, min: 0, unit: 1/day, about: Transmission between people, origin: illustrative }

  iota:      { value: 0, min: 0, unit: people/day, about: Infections from elsewhere while all are susceptible, origin: illustrative }
  sigma_h:   { value: 1 / 6, min: 0, unit: 1/day, about: End of incubation in people, origin: illustrative }
  gamma:     { value: 1 / 5.5, min: 0, unit: 1/day, about: Recovery, origin: illustrative }
  rho:       { value: 0, min: 0, unit: 1/day, about: Isolation of infectious people, origin: illustrative }
  sigma_v:   { value: 1 / 10, min: 0, unit: 1/day, about: End of incubation in mosquitoes, origin: illustrative }
  mu_v:      { value: 1 / 14, min: 0, unit: 1/day, about: Mosquito deaths, origin: illustrative }
  Lambda_v:  { value: mu_v, min: 0, unit: 1/day, about: Mosquito hatching, origin: illustrative }
  reporting: { value: 0.1, min: 0, max: 1, about: Share of infections that are reported, origin: illustrative }

compartments:
  S:   { initial: N - E - I - R, about: Susceptible people, origin: illustrative }
  E:   { infected: true, about: Exposed people, origin: illustrative }
  I:   { initial: I_0, infected: true, about: Infectious people, origin: illustrative }
  R:   { about: Recovered or isolated people, origin: illustrative }
  S_v: { initial: 1, continuous: true, about: Susceptible mosquitoes, origin: illustrative }
  E_v: { infected: true, continuous: true, about: Exposed mosquitoes, origin: illustrative }
  I_v: { infected: true, continuous: true, about: Infectious mosquitoes, origin: illustrative }

populations:
  humans: [S, E, I, R]
  mosquitoes: [S_v, E_v, I_v]

flows:
  bite:       { from: S, to: E, rate: beta_h * I_v * S, infection: true }
  contact:    { from: S, to: E, rate: (beta_d * I + iota) / N * S, infection: true }
  onset:      { from: E, to: I, rate: sigma_h * E }
  recovery:   { from: I, to: R, rate: gamma * I }
  isolation:  { from: I, to: R, rate: rho * I }
  hatching:   { to: S_v, rate: Lambda_v }
  uptake:     { from: S_v, to: E_v, rate: beta_v * S_v * I / N, infection: true }
  maturation: { from: E_v, to: I_v, rate: sigma_v * E_v }
  death_S_v:  { from: S_v, rate: mu_v * S_v }
  death_E_v:  { from: E_v, rate: mu_v * E_v }
  death_I_v:  { from: I_v, rate: mu_v * I_v }

outputs:
  cases: reporting * incidence(onset)
  infections: incidence(bite, contact)

measures:
  total_cases: total(cases)
  total_infections: total(infections)
  attack_rate: total(infections) / N
  peak_cases: peak(cases)
  peak_day: peak_day(cases)
