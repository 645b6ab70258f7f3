name: pregnancy
title: An outbreak, and the births that it puts at risk
about: >-
  The model outbreak with sexual transmission, and with the births whose mothers were infected in each trimester, by date of
  birth. Trimesters are fixed windows of 91 days. Pregnant women run the same risk of infection as everyone else.
source: >-
  The usual SEIR–SEI form. Risks of birth defects: Shapiro-Mendoza et al. 2017, MMWR 66:615. Guillain–Barré syndrome:
  Mier-y-Teran-Romero et al. 2018, BMC Medicine 16:67
notes:
  - It is for planning, and is not medical advice. Estimates of the risk differ tenfold with what is counted, so try each preset.
  - >-
    Births follow infections by up to 273 days. total_affected counts those within the run, and affected_ever adds the
    pregnancies that are still under way at its end.
  - >-
    It leaves out pregnancy loss, early births, pregnancies that are put off, defects from other causes, harm that shows only
    later, and any extra care that pregnant women take. Sexual contact is averaged over everyone.
  - The first trimester's risk is from a report of its source. The other two were not confirmed there, so they are illustrative.
  - time.step must divide 91, as 1 and 7 do.

parameters:
  N:          { value: 100000, min: 1, unit: people, about: Population, origin: illustrative }
  I_0:        { value: 10, min: 0, unit: people, about: Infectious on day 0, origin: illustrative }
  beta_h:     { value: 0.3, min: 0, unit: 1/day, about: Transmission from mosquitoes to people, origin: illustrative }
  beta_v:     { value: 0.25, min: 0, unit: 1/day, about: Transmission from people to mosquitoes, origin: illustrative }
  beta_s:     { value: 0.003, min: 0, unit: 1/day, about: Sexual transmission, origin: illustrative }
  iota:       { value: 0, min: 0, unit: people/day, about: Infections from elsewhere while all are susceptible, origin: illustrative }
  sigma_h:    { value: 1 / 6, min: 0, unit: 1/day, about: End of incubation in people, origin: illustrative }
  gamma:      { value: 1 / 5.5, min: 0, unit: 1/day, about: End of infectiousness to mosquitoes, origin: illustrative }
  gamma_s:    { value: 1 / 30, min: 0, unit: 1/day, about: End of infectiousness by sex, origin: illustrative }
  rho:        { value: 0, min: 0, unit: 1/day, about: Isolation of infectious people, origin: illustrative }
  sigma_v:    { value: 1 / 10, min: 0, unit: 1/day, about: End of incubation in mosquitoes, origin: illustrative }
  mu_v:       { value: 1 / 14, min: 0, unit: 1/day, about: Mosquito deaths, origin: illustrative }
  Lambda_v:   { value: mu_v, min: 0, unit: 1/day, about: Mosquito hatching, origin: illustrative }
  reporting:  { value: 0.1, min: 0, max: 1, about: Share of infections that are reported, origin: illustrative }
  birth_rate: { value: 15 / 1000 / 365, min: 0, unit: 1/day, about: Births for each person, origin: illustrative }
  risk_1:     { value: 0.08, min: 0, max: 1, about: Risk of birth defects after infection in trimester 1, origin: printed }
  risk_2:     { value: 0.05, min: 0, max: 1, about: The same in trimester 2, origin: illustrative }
  risk_3:     { value: 0.04, min: 0, max: 1, about: The same in trimester 3, origin: illustrative }
  risk_gbs:   { value: 2 / 10000, min: 0, max: 1, about: Reported Guillain–Barré cases for each infection, origin: printed }

compartments:
  S:   { initial: N - E - I - C - R, about: Susceptible people, origin: illustrative }
  E:   { infected: true, about: Exposed people, origin: illustrative }
  I:   { initial: I_0, infected: true, about: Infectious people, origin: illustrative }
  C:   { infected: true, about: Convalescent people who are infectious only by sex, origin: illustrative }
  R:   { about: Recovered people, origin: illustrative }
  S_v: { initial: 1, continuous: true, about: Susceptible mosquitoes, origin: illustrative }
  E_v: { infected: true, continuous: true, about: Exposed mosquitoes, origin: illustrative }
  I_v: { infected: true, continuous: true, about: Infectious mosquitoes, origin: illustrative }
  A:   { continuous: true, about: Share of women infected since day 0, origin: illustrative }
  D:   { continuous: true, about: That share added up over the days, origin: illustrative }

populations:
  humans: [S, E, I, C, R]
  mosquitoes: [S_v, E_v, I_v]

let:
  by_contact: (beta_s * (I + C) + iota) / N
  births_a_day: birth_rate * N

flows:
  bite:       { from: S, to: E, rate: beta_h * I_v * S, infection: true }
  contact:    { from: S, to: E, rate: by_contact * S, infection: true }
  onset:      { from: E, to: I, rate: sigma_h * E }
  recovery:   { from: I, to: C, rate: (gamma + rho) * I }
  clearance:  { from: C, to: R, rate: gamma_s * C }
  hatching:   { to: S_v, rate: Lambda_v }
  uptake:     { from: S_v, to: E_v, rate: beta_v * S_v * I / N, infection: true }
  maturation: { from: E_v, to: I_v, rate: sigma_v * E_v }
  death_S_v:  { from: S_v, rate: mu_v * S_v }
  death_E_v:  { from: E_v, rate: mu_v * E_v }
  death_I_v:  { from: I_v, rate: mu_v * I_v }
  attack:     { to: A, rate: (beta_h * I_v + by_contact) * S / N }
  exposure:   { to: D, rate: A }

outputs:
  cases: reporting * incidence(onset)
  infections: incidence(bite, contact)
  affected_births: risk_1 * trimester_1 + risk_2 * trimester_2 + risk_3 * trimester_3
  # Of a day's births, the share infected in a trimester is how far A rose during it.
  trimester_1: births_a_day * (incidence(exposure, lag=182) - incidence(exposure, lag=273))
  trimester_2: births_a_day * (incidence(exposure, lag=91) - incidence(exposure, lag=182))
  trimester_3: births_a_day * (incidence(exposure) - incidence(exposure, lag=91))

measures:
  total_affected: total(affected_births)
  affected_ever: 91 * births_a_day * (risk_1 + risk_2 + risk_3) * final(A)
  guillain_barre: risk_gbs * total(infections)
  total_cases: total(cases)
  attack_rate: total(infections) / N

presets:
  microcephaly:
    about: Microcephaly alone, after infection in the first trimester (Cauchemez et al. 2016, Lancet 387:2125)
    parameters: { risk_1: 0.0095, risk_2: 0, risk_3: 0 }
    origin: printed
