name: age-structured
title: Juveniles and adults
about: >-
  Two age groups, each susceptible, exposed, infectious or recovered, are bitten by mosquitoes that also feed on other
  animals. Juveniles grow into adults in the same state of health.
source: Lamwong and Pongsumpun (2017), "Age Structural Model of Zika Virus", equations (1)–(11)
notes:
  - Equation (4) should drain R_1, not I_1. N_t is a constant here, as in the paper's steady states.
  - What the paper calls R0 is the type reproduction number of humans. In its formula μ_3, μ_5 and α_3 mean μ_m and α_m.
  - The paper's stability condition has its inequality the wrong way round.
  - >-
    B, g, h, c, gamma and N_t are not printed. The disease-free preset solves for them from the printed equilibrium and R0,
    so it agrees by construction and is not realistic: childhood lasts 11 days.
  - >-
    The printed endemic point cannot be an equilibrium, since I_m / E_m must be 1.8 and is 0.708 there. Its R0 of 2974.06 cannot
    be reproduced, and the endemic preset is illustrative.

parameters:
  B:         { value: 60000, min: 0, unit: mosquitoes/day, about: Mosquito recruitment, origin: illustrative }
  h:         { value: 0, min: 0, about: Other animals that mosquitoes bite, origin: illustrative }
  N_t:       { value: 10000, min: 1, unit: people, about: Population, origin: illustrative }
  g:         { value: 1, min: 0, unit: 1/day, about: Bites per mosquito, origin: illustrative }
  c:         { value: 6.5e-5, min: 0, unit: 1/day, about: Births per person, origin: illustrative }
  gamma:     { value: 1 / (15 * 365), min: 0, unit: 1/day, about: Growing up, origin: illustrative }
  beta_1:    { value: 1 / 12.5, min: 0, max: 1, about: Chance that a bite infects a juvenile, origin: printed }
  beta_2:    { value: 1 / 1111, min: 0, max: 1, about: Chance that a bite infects an adult, origin: printed }
  beta_3:    { value: 1 / 14.28, min: 0, max: 1, about: Chance that a bite infects a mosquito, origin: printed }
  alpha_1:   { value: 1 / 8, min: 0, unit: 1/day, about: End of incubation in juveniles, origin: printed }
  alpha_2:   { value: 1 / 8, min: 0, unit: 1/day, about: End of incubation in adults, origin: printed }
  alpha_m:   { value: 1 / 10, min: 0, unit: 1/day, about: End of incubation in mosquitoes, origin: printed }
  epsilon_1: { value: 1 / 8, min: 0, unit: 1/day, about: Recovery of juveniles, origin: printed }
  epsilon_2: { value: 1 / 6, min: 0, unit: 1/day, about: Recovery of adults, origin: printed }
  mu_1:      { value: 1 / (15 * 365), min: 0, unit: 1/day, about: Deaths of juveniles, origin: printed }
  mu_2:      { value: 1 / (70 * 365), min: 0, unit: 1/day, about: Deaths of adults, origin: printed }
  mu_m:      { value: 1 / 18, min: 0, unit: 1/day, about: Mosquito deaths, origin: printed }

compartments:
  S_1: { initial: 960, about: Susceptible juveniles, origin: illustrative }
  E_1: { infected: true, about: Exposed juveniles, origin: illustrative }
  I_1: { initial: 10, infected: true, about: Infectious juveniles, origin: illustrative }
  R_1: { about: Recovered juveniles, origin: illustrative }
  S_2: { initial: 9000, about: Susceptible adults, origin: illustrative }
  E_2: { infected: true, about: Exposed adults, origin: illustrative }
  I_2: { initial: 30, infected: true, about: Infectious adults, origin: illustrative }
  R_2: { about: Recovered adults, origin: illustrative }
  S_m: { initial: 1079000, about: Susceptible mosquitoes, origin: illustrative }
  E_m: { infected: true, about: Exposed mosquitoes, origin: illustrative }
  I_m: { initial: 1000, infected: true, about: Infectious mosquitoes, origin: illustrative }

populations:
  humans: [S_1, E_1, I_1, R_1, S_2, E_2, I_2, R_2]
  mosquitoes: [S_m, E_m, I_m]

let:
  biting: g / (N_t + h)

flows:
  birth:       { to: S_1, rate: c * N_t }
  infection_1: { from: S_1, to: E_1, rate: biting * beta_1 * S_1 * I_m, infection: true }
  infection_2: { from: S_2, to: E_2, rate: biting * beta_2 * S_2 * I_m, infection: true }
  onset_1:     { from: E_1, to: I_1, rate: alpha_1 * E_1 }
  onset_2:     { from: E_2, to: I_2, rate: alpha_2 * E_2 }
  recovery_1:  { from: I_1, to: R_1, rate: epsilon_1 * I_1 }
  recovery_2:  { from: I_2, to: R_2, rate: epsilon_2 * I_2 }
  ageing_S:    { from: S_1, to: S_2, rate: gamma * S_1 }
  ageing_E:    { from: E_1, to: E_2, rate: gamma * E_1 }
  ageing_I:    { from: I_1, to: I_2, rate: gamma * I_1 }
  ageing_R:    { from: R_1, to: R_2, rate: gamma * R_1 }
  death_S_1:   { from: S_1, rate: mu_1 * S_1 }
  death_E_1:   { from: E_1, rate: mu_1 * E_1 }
  death_I_1:   { from: I_1, rate: mu_1 * I_1 }
  death_R_1:   { from: R_1, rate: mu_1 * R_1 }
  death_S_2:   { from: S_2, rate: mu_2 * S_2 }
  death_E_2:   { from: E_2, rate: mu_2 * E_2 }
  death_I_2:   { from: I_2, rate: mu_2 * I_2 }
  death_R_2:   { from: R_2, rate: mu_2 * R_2 }
  hatching:    { to: S_m, rate: B }
  uptake:      { from: S_m, to: E_m, rate: biting * beta_3 * S_m * (I_1 + I_2), infection: true }
  maturation:  { from: E_m, to: I_m, rate: alpha_m * E_m }
  death_S_m:   { from: S_m, rate: mu_m * S_m }
  death_E_m:   { from: E_m, rate: mu_m * E_m }
  death_I_m:   { from: I_m, rate: mu_m * I_m }

outputs:
  infections: incidence(infection_1, infection_2)
  infections_juvenile: incidence(infection_1)
  infections_adult: incidence(infection_2)

measures:
  total_infections: total(infections)
  total_juvenile: total(infections_juvenile)
  total_adult: total(infections_adult)
  peak_day: peak_day(I_1 + I_2)

presets:
  endemic:
    about: The model's own values
  disease-free:
    about: Figure 3, solved from the printed equilibrium and R0
    parameters: { B: 6000, g: 0.180139, c: 1.00783e-5, gamma: 0.0907062 }
    initial: { S_m: 107000 }
    origin: { B: recovered, g: recovered, c: recovered, gamma: recovered, S_m: illustrative }

printed:
  R0 of Figure 3: { value: 0.000410695, is: type-number, of: humans, preset: disease-free, fitted: true }
  Disease-free S_1: { value: 1.10886, is: disease-free, of: S_1, preset: disease-free, fitted: true }
  Disease-free S_2: { value: 2569.83, is: disease-free, of: S_2, preset: disease-free, fitted: true }
  Disease-free S_m: { value: 108000, is: disease-free, of: S_m, preset: disease-free, fitted: true }
  R0 of Figure 4: { value: 2974.06, is: type-number, of: humans, preset: endemic }
  Endemic S_1: { value: 48.3, is: endemic, of: S_1, preset: endemic }
  Endemic E_1: { value: 3.823, is: endemic, of: E_1, preset: endemic }
  Endemic I_1: { value: 2.96, is: endemic, of: I_1, preset: endemic }
  Endemic R_1: { value: 2.0001, is: endemic, of: R_1, preset: endemic }
  Endemic S_2: { value: 251.388, is: endemic, of: S_2, preset: endemic }
  Endemic E_2: { value: 37, is: endemic, of: E_2, preset: endemic }
  Endemic I_2: { value: 29.662, is: endemic, of: I_2, preset: endemic }
  Endemic R_2: { value: 1.2718e8, is: endemic, of: R_2, preset: endemic }
  Endemic S_m: { value: 4.8e9, is: endemic, of: S_m, preset: endemic }
  Endemic E_m: { value: 1.18e5, is: endemic, of: E_m, preset: endemic }
  Endemic I_m: { value: 8.36e4, is: endemic, of: I_m, preset: endemic }
