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
  S:   { initial: 0.6 * N_h, continuous: true, about: Susceptible people, origin: printed }
  E:   { initial: 0.4 * N_h, infected: true, continuous: true, about: Exposed people, origin: printed }
  I_a: { infected: true, continuous: true, about: Infected people without symptoms, origin: printed }
  I_s: { infected: true, continuous: true, about: Infected people with symptoms, origin: printed }
  J:   { infected: true, continuous: true, about: Isolated people, origin: printed }
  R:   { continuous: true, about: Recovered people, origin: recovered }
  V_1: { initial: 0.4 * N_v, continuous: true, about: Susceptible mosquitoes, origin: recovered }
  V_2: { initial: 0.4 * N_v, infected: true, continuous: true, about: Exposed mosquitoes, origin: printed }
  V_3: { initial: 0.2 * N_v, infected: true, continuous: true, about: Infectious mosquitoes, origin: printed }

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

printed:
  R0 of Figures 1 and 2: { value: 0.183207, is: r0, preset: disease-free }
  R0 of Figures 3 and 4: { value: 2.355895, is: r0, preset: endemic }
  Endemic s*: { value: 0.235603, is: endemic, of: S, preset: endemic }
  Endemic e*: { value: 0.005635, is: endemic, of: E, preset: endemic }
  Endemic i_a*: { value: 0.0051, is: endemic, of: I_a, preset: endemic }
  Endemic i_s*: { value: 0.010808, is: endemic, of: I_s, preset: endemic }
  Endemic j*: { value: 0.010735, is: endemic, of: J, preset: endemic }
  Endemic v_2*: { value: 0.019939, is: endemic, of: V_2, preset: endemic }
  Endemic v_3*: { value: 0.066465, is: endemic, of: V_3, preset: endemic }
  Table 1, alpha_1: { value: 0.820508, is: elasticity, of: alpha_1, preset: endemic }
  Table 1, alpha_2: { value: 0.179492, is: elasticity, of: alpha_2, preset: endemic }
  Table 1, beta_1: { value: 0.410254, is: elasticity, of: beta_1, preset: endemic }
  Table 1, beta_2: { value: 0.410254, is: elasticity, of: beta_2, preset: endemic }
  Table 1, mu_1: { value: -0.015956, is: elasticity, of: mu_1, preset: endemic }
  Table 1, mu_2: { value: -0.504927, is: elasticity, of: mu_2, preset: endemic }
  Table 1, gamma_a: { value: 0, is: elasticity, of: gamma_a, preset: endemic }
  Table 1, gamma_s: { value: -0.152427, is: elasticity, of: gamma_s, preset: endemic }
  Table 1, omega: { value: 0.589746, is: elasticity, of: omega, preset: endemic }
  Table 1, rho: { value: -0.426799, is: elasticity, of: rho, preset: endemic }
  Table 1, sigma_1: { value: 0.005435, is: elasticity, of: sigma_1, preset: endemic }
  Table 1, sigma_2: { value: 0.094673, is: elasticity, of: sigma_2, preset: endemic }
  Table 1, gamma: { value: 0, is: elasticity, of: gamma, preset: endemic }
  Formula (3) for i_a*:
    value: 0.235603 * (alpha_2 * 0.010808 + 0.066465 * alpha_1 * beta_1) * omega / (gamma_a + mu_1)
    is: endemic
    of: I_a
    preset: endemic
    misprint: It has ω where it needs 1 − ω.
  Coefficient a_1:
    value: gamma_s + 2 * mu_1 + 2 * mu_2 + rho + sigma_1 + sigma_2
    is: coefficient
    index: 1
    of: [E, I_s, V_2, V_3]
    preset: endemic
  Coefficient a_3:
    value: >-
      mu_2 * (sigma_2 + mu_2) * (gamma_s + rho + sigma_1 + 2 * mu_1)
      + (sigma_2 + mu_2 + mu_2 * (sigma_1 + mu_1)) * (gamma_s + rho + mu_1 - alpha_2 * sigma_1 * omega / (sigma_1 + mu_1))
    is: coefficient
    index: 3
    of: [E, I_s, V_2, V_3]
    preset: endemic
    misprint: σ_1 + μ_1 should multiply both σ_2 + μ_2 and μ_2.
  Coefficient a_4:
    value: >-
      mu_2 * (sigma_2 + mu_2) * ((gamma_s + rho + mu_1) * (sigma_1 + mu_1) - alpha_2 * sigma_1 * omega)
      + alpha_1^2 * beta_1 * beta_2 * sigma_1 * sigma_2 * omega
    is: coefficient
    index: 4
    of: [E, I_s, V_2, V_3]
    preset: endemic
    misprint: Its last factor should be 1 − R0¹ − R0².
  Critical beta_1, φ*:
    value: >-
      mu_2 * (mu_2 + sigma_2) * (2 * (mu_1 + sigma_1) * (gamma_s + mu_1 + rho) - alpha_2 * omega)
      / (2 * alpha_1^2 * beta_2 * alpha_1 * sigma_2 * omega)
    is: threshold
    of: beta_1
    preset: endemic
    misprint: It does not solve R0 = 1 in the paper's own (4).
