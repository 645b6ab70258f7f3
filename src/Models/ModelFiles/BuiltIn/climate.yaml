name: climate
title: An outbreak whose mosquitoes follow the temperature
about: >-
  The model outbreak, in which Aedes aegypti bites, breeds, incubates the virus and dies at rates that the temperature decides.
  Give it a table of temperatures, as in temperature: series(weather.csv). Mosquitoes are counted for each person.
source: >-
  Mosquito traits: Mordecai et al. 2017, PLoS NTD 11:e0005568. Zika's competence and incubation: Tesla et al. 2018,
  Proc. R. Soc. B 285:20180795
notes:
  - It is for planning, and is not medical advice.
  - >-
    The curves come from laboratory mosquitoes at constant temperatures. It leaves out the swing from day to night, rain,
    humidity, the time that larvae take, and the cooler places in which mosquitoes rest.
  - The coefficients were checked against other works that use them, and against the limits that their source prints.
  - The curves give the shape of R0, and habitat its size. Fit habitat to your counts.
  - R0 is the threshold of the source, which peaks at 29 °C and is above 0 from 22.7 to 34.7 °C. These coefficients end it at 34.6.

functions:
  briere(T, c, low, high): c * T * max(T - low, 0) * sqrt(max(high - T, 0))
  quadratic(T, c, low, high): c * max(T - low, 0) * max(high - T, 0)

parameters:
  temperature: { value: 28, min: -50, max: 60, unit: °C, about: Daily mean, origin: illustrative }
  habitat:     { value: 0.003, min: 0, about: Scales the number of mosquitoes, origin: illustrative }
  N:           { value: 100000, min: 1, unit: people, about: Population, origin: illustrative }
  I_0:         { value: 10, min: 0, unit: people, about: Infectious on day 0, origin: illustrative }
  iota:        { value: 0, min: 0, unit: people/day, about: Infections from elsewhere while all are susceptible, origin: illustrative }
  sigma_h:     { value: 1 / 6, min: 0, unit: 1/day, about: End of incubation in people, origin: illustrative }
  gamma:       { value: 1 / 5.5, min: 0, unit: 1/day, about: Recovery, origin: illustrative }
  rho:         { value: 0, min: 0, unit: 1/day, about: Isolation of infectious people, origin: illustrative }
  reporting:   { value: 0.1, min: 0, max: 1, about: Share of infections that are reported, origin: illustrative }
  biting:      { value: "briere(temperature, 2.02e-4, 13.35, 40.08)", min: 0, unit: 1/day, about: Bites, origin: printed }
  eggs:        { value: "briere(temperature, 8.56e-3, 14.58, 34.61)", min: 0, unit: 1/day, about: Eggs, origin: printed }
  survival:    { value: "quadratic(temperature, 5.99e-3, 13.56, 38.29)", min: 0, about: From egg to adult, origin: printed }
  development: { value: "briere(temperature, 7.86e-5, 11.36, 39.17)", min: 0, unit: 1/day, about: Of larvae, origin: printed }
  lifespan:    { value: "quadratic(temperature, 0.148, 9.16, 37.73)", min: 0, unit: days, about: Of adults, origin: printed }
  competence:  { value: "quadratic(temperature, 3.54e-3, 22.72, 38.38)", min: 0, about: Infection from a bite, origin: printed }
  incubation:  { value: "briere(temperature, 1.74e-4, 18.3, 42.3)", min: 0, unit: 1/day, about: In mosquitoes, origin: printed }
  mu_v:        { value: "1 / max(lifespan, 1)", min: 0, unit: 1/day, about: "Mosquito deaths, at most 1", origin: illustrative }
  Lambda_v:
    { value: habitat * eggs * survival * development / mu_v, min: 0, unit: 1/day, about: Mosquito hatching, origin: printed }
  sigma_v:
    value: mu_v / (exp(mu_v / max(incubation, 0.01)) - 1)
    min: 0
    unit: 1/day
    about: End of incubation, such that as many mosquitoes outlive it as would outlive a fixed time
    origin: recovered

compartments:
  S:   { initial: N - E - I - R, about: Susceptible people, origin: illustrative }
  E:   { infected: true, about: Exposed people, origin: illustrative }
  I:   { initial: I_0, infected: true, about: Infectious people, origin: illustrative }
  R:   { about: Recovered or isolated people, origin: illustrative }
  S_v: { initial: Lambda_v / mu_v, continuous: true, about: Susceptible mosquitoes, origin: illustrative }
  E_v: { infected: true, continuous: true, about: Exposed mosquitoes, origin: illustrative }
  I_v: { infected: true, continuous: true, about: Infectious mosquitoes, origin: illustrative }

populations:
  humans: [S, E, I, R]
  mosquitoes: [S_v, E_v, I_v]

flows:
  bite:       { from: S, to: E, rate: (biting * I_v + iota / N) * S, infection: true }
  onset:      { from: E, to: I, rate: sigma_h * E }
  recovery:   { from: I, to: R, rate: (gamma + rho) * I }
  hatching:   { to: S_v, rate: Lambda_v }
  uptake:     { from: S_v, to: E_v, rate: biting * competence * S_v * I / N, infection: true }
  maturation: { from: E_v, to: I_v, rate: sigma_v * E_v }
  death_S_v:  { from: S_v, rate: mu_v * S_v }
  death_E_v:  { from: E_v, rate: mu_v * E_v }
  death_I_v:  { from: I_v, rate: mu_v * I_v }

outputs:
  cases: reporting * incidence(onset)
  infections: incidence(bite)

measures:
  total_cases: total(cases)
  total_infections: total(infections)
  attack_rate: total(infections) / N
  peak_cases: peak(cases)
  peak_day: peak_day(cases)
