name: isolation
title: Isolation of people with symptoms
about: >-
  Infection comes from bites and from sexual contact. People with symptoms transmit until they recover or are isolated;
  those without symptoms do not transmit.
source: >-
  Ainisa, Jaharuddin and Nugrahani (2017), Far East Journal of Mathematical Sciences 102(11), 2611–2627, system (1)
notes:
  - The paper does not print the isolation rate. With rho = 0.2, every figure that it does print is reproduced.
  - With N_h and N_v both 1 this is the paper's scaled system (2). Its R0 holds only when they are equal, so N_v follows N_h.
  - In equation (3), i_a* needs 1 − ω in place of ω. The last factor of a_4 should be 1 − R0¹ − R0².

parameters:
  N_h:     { value: 1, min: 1e-9, about: People, origin: printed }
  N_v:     { value: N_h, min: 0, about: Mosquitoes, origin: recovered }
  alpha_1: { value: 0.5, min: 0, unit: 1/day, about: Bites per mosquito, origin: printed }
  alpha_2: { value: 0.25, min: 0, unit: 1/day, about: Sexual transmission, origin: printed }
  beta_1:  { value: 0.4, min: 0, max: 1, about: Chance that a bite infects a person, origin: printed }
  beta_2:  { value: 0.5, min: 0, max: 1, about: Chance that a bite infects a mosquito, origin: printed }
  mu_1:    { value: 0.00493, min: 0, unit: 1/day, about: Human births and deaths, origin: printed }
  mu_2:    { value: 0.028571, min: 0, unit: 1/day, about: Mosquito births and deaths, origin: printed }
  sigma_1: { value: 0.53, min: 0, unit: 1/day, about: Onset of symptoms, origin: printed }
  sigma_2: { value: 0.095238, min: 0, unit: 1/day, about: End of incubation in mosquitoes, origin: printed }
  gamma_a: { value: 0.14286, min: 0, unit: 1/day, about: Recovery without symptoms, origin: printed }
  gamma_s: { value: 0.071428, min: 0, unit: 1/day, about: Recovery with symptoms, origin: printed }
  gamma:   { value: 0.196429, min: 0, unit: 1/day, about: Recovery in isolation, origin: printed }
  omega:   { value: 0.8, min: 0, max: 1, about: Share of infections that bring symptoms, origin: printed }
  rho:     { value: 0.2, min: 0, unit: 1/day, about: Isolation of people with symptoms, origin: recovered }

compartments:
  S:   { initial: 0.6 * N_h, about: Susceptible people, origin: printed }
  E:   { initial: 0.4 * N_h, infected: true, about: Exposed people, origin: printed }
  I_a: { infected: true, about: Infected people without symptoms, origin: printed }
  I_s: { infected: true, about: Infected people with symptoms, origin: printed }
  J:   { infected: true, about: Isolated people, origin: printed }
  R:   { about: Recovered people, origin: recovered }
  V_1: { initial: 0.4 * N_v, about: Susceptible mosquitoes, origin: recovered }
  V_2: { initial: 0.4 * N_v, infected: true, about: Exposed mosquitoes, origin: printed }
  V_3: { initial: 0.2 * N_v, infected: true, about: Infectious mosquitoes, origin: printed }

populations:
  humans: [S, E, I_a, I_s, J, R]
  mosquitoes: [V_1, V_2, V_3]

let:
  force: alpha_1 * beta_1 * V_3 / N_h + alpha_2 * I_s / N_h

flows:
  birth:        { to: S, rate: mu_1 * N_h }
  symptomatic:  { from: S, to: E, rate: omega * force * S, infection: true }
  asymptomatic: { from: S, to: I_a, rate: (1 - omega) * force * S, infection: true }
  onset:        { from: E, to: I_s, rate: sigma_1 * E }
  isolation:    { from: I_s, to: J, rate: rho * I_s }
  recovery_I_a: { from: I_a, to: R, rate: gamma_a * I_a }
  recovery_I_s: { from: I_s, to: R, rate: gamma_s * I_s }
  recovery_J:   { from: J, to: R, rate: gamma * J }
  death_S:      { from: S, rate: mu_1 * S }
  death_E:      { from: E, rate: mu_1 * E }
  death_I_a:    { from: I_a, rate: mu_1 * I_a }
  death_I_s:    { from: I_s, rate: mu_1 * I_s }
  death_J:      { from: J, rate: mu_1 * J }
  death_R:      { from: R, rate: mu_1 * R }
  hatching:     { to: V_1, rate: mu_2 * N_v }
  uptake:       { from: V_1, to: V_2, rate: alpha_1 * beta_2 * I_s / N_h * V_1, infection: true }
  maturation:   { from: V_2, to: V_3, rate: sigma_2 * V_2 }
  death_V_1:    { from: V_1, rate: mu_2 * V_1 }
  death_V_2:    { from: V_2, rate: mu_2 * V_2 }
  death_V_3:    { from: V_3, rate: mu_2 * V_3 }

outputs:
  infections: incidence(symptomatic, asymptomatic)

measures:
  total_infections: total(infections)
  peak_sick: peak(I_s)
  peak_day: peak_day(I_s)

presets:
  endemic:
    about: Figures 3 and 4; the model's own values
  disease-free:
    about: Figures 1 and 2
    parameters: { alpha_2: 0.00035, mu_2: 0.35, sigma_2: 0.2, omega: 0.18 }
    origin: printed
