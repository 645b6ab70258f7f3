name: immigration
title: Infected people who arrive from elsewhere
about: >-
  People with and without symptoms arrive in proportion to those already infected. The arrivals are not counted as new
  infections. Both populations are live totals.
source: Ayana and Koya (2017), American Journal of Applied Mathematics 5(6), 145–153, equations (1)–(6)
notes:
  - Table 3 gives bΦ, so Phi is that figure over b. The paper prints no initial state; its α implies 0.5625 mosquitoes a person.
  - >-
    In the paper's three cases births are 20 times deaths, so the population grows by at least 5.7 % a day and never comes to
    rest. The model's own values, balanced-births, are case 3 with equal births and deaths.
  - In case 2, p_2 is above mu_h + delta, so I_2 grows with no transmission at all and R0 is undefined.

parameters:
  Lambda_h: { value: 0.003, min: 0, unit: 1/day, about: Human recruitment per person, origin: illustrative }
  mu_h:     { value: 0.003, min: 0, unit: 1/day, about: Human deaths, origin: printed }
  mu_v:     { value: 0.029, min: 0, unit: 1/day, about: Mosquito deaths, origin: printed }
  Lambda_v: { value: mu_v, min: 0, unit: 1/day, about: Mosquito recruitment per mosquito, origin: printed }
  b:        { value: 0.3, min: 0, unit: 1/day, about: Bites per mosquito, origin: printed }
  Phi:      { value: 0.4 / 0.3, min: 0, about: Infections of people per bite, origin: recovered }
  theta:    { value: 0.1333, min: 0, max: 1, about: Chance that biting a person with symptoms infects, origin: printed }
  gamma:    { value: 0.2, min: 0, max: 1, about: Chance that biting a person without symptoms infects, origin: printed }
  epsilon:  { value: 0.2, min: 0, max: 1, about: Share of infections that bring symptoms, origin: printed }
  delta:    { value: 0.2, min: 0, unit: 1/day, about: Recovery, origin: printed }
  p_1:      { value: 0.1, min: 0, unit: 1/day, about: Arrivals with symptoms, origin: printed }
  p_2:      { value: 0.1, min: 0, unit: 1/day, about: Arrivals without symptoms, origin: printed }

compartments:
  S_h: { initial: 15900, disease_free: humans, about: Susceptible people, origin: illustrative }
  I_1: { initial: 20, infected: true, about: Infected people with symptoms, origin: illustrative }
  I_2: { initial: 80, infected: true, about: Infected people without symptoms, origin: illustrative }
  R_h: { about: Recovered people, origin: illustrative }
  S_v: { initial: 8900, disease_free: mosquitoes, about: Susceptible mosquitoes, origin: illustrative }
  I_v: { initial: 100, infected: true, about: Infected mosquitoes, origin: illustrative }

populations:
  humans: [S_h, I_1, I_2, R_h]
  mosquitoes: [S_v, I_v]

let:
  force: b * Phi * I_v / humans

flows:
  birth:        { to: S_h, rate: Lambda_h * humans }
  symptomatic:  { from: S_h, to: I_1, rate: epsilon * force * S_h, infection: true }
  asymptomatic: { from: S_h, to: I_2, rate: (1 - epsilon) * force * S_h, infection: true }
  arrival_I_1:  { to: I_1, rate: p_1 * I_1 }
  arrival_I_2:  { to: I_2, rate: p_2 * I_2 }
  recovery_I_1: { from: I_1, to: R_h, rate: delta * I_1 }
  recovery_I_2: { from: I_2, to: R_h, rate: delta * I_2 }
  death_S_h:    { from: S_h, rate: mu_h * S_h }
  death_I_1:    { from: I_1, rate: mu_h * I_1 }
  death_I_2:    { from: I_2, rate: mu_h * I_2 }
  death_R_h:    { from: R_h, rate: mu_h * R_h }
  hatching:     { to: S_v, rate: Lambda_v * mosquitoes }
  uptake:       { from: S_v, to: I_v, rate: b * (theta * I_1 + gamma * I_2) * S_v / humans, infection: true }
  death_S_v:    { from: S_v, rate: mu_v * S_v }
  death_I_v:    { from: I_v, rate: mu_v * I_v }

outputs:
  infections: incidence(symptomatic, asymptomatic)

measures:
  total_infections: total(infections)
  peak_infected: peak(I_1 + I_2)
  peak_day: peak_day(I_1 + I_2)

presets:
  balanced-births:
    about: Case 3 with births equal to deaths; the model's own values
  case-1:
    about: Table 3, case 1
    parameters: { Lambda_h: 0.06, Phi: 0.75 / 0.3, theta: 0.25, gamma: 0.4, p_2: 0.2 }
    origin: { Lambda_h: printed, Phi: recovered, theta: printed, gamma: printed, p_2: printed }
  case-2:
    about: Table 3, case 2
    parameters: { Lambda_h: 0.06, Phi: 0.65 / 0.3, theta: 0.63, gamma: 0.7, p_1: 0.2, p_2: 0.3 }
    origin: { Lambda_h: printed, Phi: recovered, theta: printed, gamma: printed, p_1: printed, p_2: printed }
  case-3:
    about: Table 3, case 3
    parameters: { Lambda_h: 0.06 }
    origin: printed

printed:
  R0 of case 1, by its formula:
    value: &r0 >-
      sqrt(b^2 * 0.5625 * Phi / mu_v * (gamma * (1 - epsilon) / (mu_h + delta - p_2) + theta * epsilon / (mu_h + delta - p_1)))
    is: r0
    preset: case-1
  R0 of case 2, by its formula: { value: *r0, is: r0, preset: case-2 }
  R0 of case 3, by its formula: { value: *r0, is: r0, preset: case-3 }
