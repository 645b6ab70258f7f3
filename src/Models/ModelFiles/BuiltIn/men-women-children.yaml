name: men-women-children
title: Men, women and children
about: >-
  Three groups infect themselves and each other by mass action, and share one recovered class. Mosquitoes are not
  modelled.
source: >-
  Mullai, Madhan Kumar, Rajchakit and Vetrivel (2023), International Journal on Robotics, Automation and Sciences 5(2),
  79–84, system (2.1)
notes:
  - The paper prints no parameter value. The figure presets were chosen to give their captions' R0, so they reproduce nothing.
  - A group stays free of infection only if nothing crosses into it, so presets with one infected group set that term to 0.
  - In Theorem 2.1 the women's threshold needs Λ_2/μ_2, not Λ_1/μ_1. Under (2.4), I_f* should be divided by S_f*, not S_m*.
  - Both theorems say that the disease-free point exists when R0 < 1. It always exists; that is when it is stable.

parameters:
  Lambda_1: { value: 10, min: 0, unit: people/day, about: Recruitment of men, origin: illustrative }
  Lambda_2: { value: 10, min: 0, unit: people/day, about: Recruitment of women, origin: illustrative }
  Lambda_3: { value: 5, min: 0, unit: people/day, about: Recruitment of children, origin: illustrative }
  mu_1:     { value: 0.01, min: 0, unit: 1/day, about: Deaths of men, origin: illustrative }
  mu_2:     { value: 0.01, min: 0, unit: 1/day, about: Deaths of women, origin: illustrative }
  mu_3:     { value: 0.01, min: 0, unit: 1/day, about: Deaths of children, origin: illustrative }
  mu:       { value: 0.01, min: 0, unit: 1/day, about: Deaths of the recovered, origin: illustrative }
  theta:    { value: 0.25, min: 0, about: Extra transmission within a group, origin: illustrative }
  alpha_1:  { value: 0.00012, min: 0, unit: 1/person/day, about: Transmission among men, origin: illustrative }
  alpha_2:  { value: 0.00003, min: 0, unit: 1/person/day, about: Transmission from women to men, origin: illustrative }
  beta_1:   { value: 0.00014, min: 0, unit: 1/person/day, about: Transmission among women, origin: illustrative }
  beta_2:   { value: 0.00006, min: 0, unit: 1/person/day, about: Transmission from men to women, origin: illustrative }
  gamma_1:  { value: 0.0001, min: 0, unit: 1/person/day, about: Transmission among children, origin: illustrative }
  gamma_2:  { value: 0.00002, min: 0, unit: 1/person/day, about: Transmission from women to children, origin: illustrative }
  tau_1:    { value: 0.09, min: 0, unit: 1/day, about: Treatment of men, origin: illustrative }
  tau_2:    { value: 0.09, min: 0, unit: 1/day, about: Treatment of women, origin: illustrative }
  tau_3:    { value: 0.09, min: 0, unit: 1/day, about: Treatment of children, origin: illustrative }

compartments:
  S_m: { initial: 990, about: Susceptible men, origin: illustrative }
  I_m: { initial: 10, infected: true, about: Infected men, origin: illustrative }
  S_f: { initial: 990, about: Susceptible women, origin: illustrative }
  I_f: { initial: 10, infected: true, about: Infected women, origin: illustrative }
  S_c: { initial: 495, about: Susceptible children, origin: illustrative }
  I_c: { initial: 5, infected: true, about: Infected children, origin: illustrative }
  R:   { about: Recovered people, origin: illustrative }

populations:
  humans: [S_m, I_m, S_f, I_f, S_c, I_c, R]

flows:
  birth_m:     { to: S_m, rate: Lambda_1 }
  birth_f:     { to: S_f, rate: Lambda_2 }
  birth_c:     { to: S_c, rate: Lambda_3 }
  infection_m: { from: S_m, to: I_m, rate: (alpha_1 * (1 + theta) * I_m + alpha_2 * I_f) * S_m, infection: true }
  infection_f: { from: S_f, to: I_f, rate: (beta_1 * (1 + theta) * I_f + beta_2 * I_m) * S_f, infection: true }
  infection_c: { from: S_c, to: I_c, rate: (gamma_1 * (1 + theta) * I_c + gamma_2 * I_f) * S_c, infection: true }
  treatment_m: { from: I_m, to: R, rate: tau_1 * I_m }
  treatment_f: { from: I_f, to: R, rate: tau_2 * I_f }
  treatment_c: { from: I_c, to: R, rate: tau_3 * I_c }
  death_S_m:   { from: S_m, rate: mu_1 * S_m }
  death_I_m:   { from: I_m, rate: mu_1 * I_m }
  death_S_f:   { from: S_f, rate: mu_2 * S_f }
  death_I_f:   { from: I_f, rate: mu_2 * I_f }
  death_S_c:   { from: S_c, rate: mu_3 * S_c }
  death_I_c:   { from: I_c, rate: mu_3 * I_c }
  death_R:     { from: R, rate: mu * R }

outputs:
  infections: incidence(infection_m, infection_f, infection_c)
  infections_men: incidence(infection_m)
  infections_women: incidence(infection_f)
  infections_children: incidence(infection_c)

measures:
  total_infections: total(infections)
  total_men: total(infections_men)
  total_women: total(infections_women)
  total_children: total(infections_children)
  peak_day: peak_day(I_m + I_f + I_c)

presets:
  all-groups:
    about: The model's own values
  men-women:
    about: System (2.2), with no children
    parameters: { Lambda_3: 0 }
    initial: { S_c: 0, I_c: 0 }
    origin: illustrative
  women-children:
    about: System (2.9), with no men
    parameters: { Lambda_1: 0 }
    initial: { S_m: 0, I_m: 0 }
    origin: illustrative
  men-only:
    about: System (2.2) with infection among men alone
    parameters: { Lambda_3: 0, beta_1: 0, beta_2: 0 }
    initial: { S_f: 1000, I_f: 0, S_c: 0, I_c: 0 }
    origin: illustrative
  figure-1:
    about: Infection among women alone, chosen to give R0 = 0.6718
    parameters: { Lambda_3: 0, alpha_1: 0, alpha_2: 0, beta_1: 5.3744e-5 }
    initial: { S_m: 1000, I_m: 0, S_c: 0, I_c: 0 }
    origin: illustrative
  figure-2:
    about: Infection among women alone, chosen to give R0 = 3.8290
    parameters: { Lambda_3: 0, alpha_1: 0, alpha_2: 0, beta_1: 3.0632e-4 }
    initial: { S_m: 1000, I_m: 0, S_c: 0, I_c: 0 }
    origin: illustrative
  figure-3:
    about: Infection among children alone, chosen to give R0 = 6.0718
    parameters: { Lambda_1: 0, beta_1: 0, gamma_1: 9.71488e-4 }
    initial: { S_m: 0, I_m: 0, S_f: 1000, I_f: 0 }
    origin: illustrative
  figure-4:
    about: Infection among children alone, chosen to give R0 = 0.6718
    parameters: { Lambda_1: 0, beta_1: 0, gamma_1: 1.07488e-4 }
    initial: { S_m: 0, I_m: 0, S_f: 1000, I_f: 0 }
    origin: illustrative

printed:
  R0 of Figure 1: { value: 0.6718, is: r0, preset: figure-1, fitted: true }
  R0 of Figure 2: { value: 3.8290, is: r0, preset: figure-2, fitted: true }
  R0 of Figure 3: { value: 6.0718, is: r0, preset: figure-3, fitted: true }
  R0 of Figure 4: { value: 0.6718, is: r0, preset: figure-4, fitted: true }
