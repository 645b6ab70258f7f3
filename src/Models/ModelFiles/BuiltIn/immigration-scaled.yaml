name: immigration-scaled
title: Infected arrivals, in fractions
about: >-
  The scaled form of the immigration model, from which the paper draws its figures. Recovered people and susceptible
  mosquitoes are left implicit.
source: Ayana and Koya (2017), American Journal of Applied Mathematics 5(6), 145–153, equations (10)–(13)
notes:
  - Births are 20 times deaths, so the "fractions" can pass 1, and s_h rests at 20 without infection.
  - For that reason the true threshold is √20 times the paper's R0, and its endemic formulas hold only with that factor.
  - In case 2, i_2 grows with no transmission at all, R0 is undefined, and the equations turn stiff after about day 100.

parameters:
  Lambda_h: { value: 0.06, min: 0, unit: 1/day, about: Human recruitment, origin: printed }
  mu_h:     { value: 0.003, min: 0, unit: 1/day, about: Human deaths, origin: printed }
  mu_v:     { value: 0.029, min: 0, unit: 1/day, about: Mosquito deaths, origin: printed }
  b:        { value: 0.3, min: 0, unit: 1/day, about: Bites per mosquito, origin: printed }
  alpha:    { value: 0.225, min: 0, unit: 1/day, about: Transmission from mosquitoes to people, origin: printed }
  theta:    { value: 0.1333, min: 0, max: 1, about: Chance that biting a person with symptoms infects, origin: printed }
  gamma:    { value: 0.2, min: 0, max: 1, about: Chance that biting a person without symptoms infects, origin: printed }
  epsilon:  { value: 0.2, min: 0, max: 1, about: Share of infections that bring symptoms, origin: printed }
  delta:    { value: 0.2, min: 0, unit: 1/day, about: Recovery, origin: printed }
  p_1:      { value: 0.1, min: 0, unit: 1/day, about: Arrivals with symptoms, origin: printed }
  p_2:      { value: 0.1, min: 0, unit: 1/day, about: Arrivals without symptoms, origin: printed }

compartments:
  s_h: { initial: 0.9, continuous: true, about: Susceptible people, origin: illustrative }
  i_1: { initial: 0.02, infected: true, continuous: true, about: Infected people with symptoms, origin: illustrative }
  i_2: { initial: 0.08, infected: true, continuous: true, about: Infected people without symptoms, origin: illustrative }
  i_v: { initial: 0.1, infected: true, continuous: true, about: Infected mosquitoes, origin: illustrative }

populations:
  humans: [s_h, i_1, i_2]
  mosquitoes: [i_v]

flows:
  birth:        { to: s_h, rate: Lambda_h }
  symptomatic:  { from: s_h, to: i_1, rate: epsilon * alpha * i_v * s_h, infection: true }
  asymptomatic: { from: s_h, to: i_2, rate: (1 - epsilon) * alpha * i_v * s_h, infection: true }
  arrival_i_1:  { to: i_1, rate: p_1 * i_1 }
  arrival_i_2:  { to: i_2, rate: p_2 * i_2 }
  recovery_i_1: { from: i_1, rate: delta * i_1 }
  recovery_i_2: { from: i_2, rate: delta * i_2 }
  death_s_h:    { from: s_h, rate: mu_h * s_h }
  death_i_1:    { from: i_1, rate: mu_h * i_1 }
  death_i_2:    { from: i_2, rate: mu_h * i_2 }
  uptake:       { to: i_v, rate: b * (theta * i_1 + gamma * i_2) * (1 - i_v), infection: true }
  death_i_v:    { from: i_v, rate: mu_v * i_v }

outputs:
  infections: incidence(symptomatic, asymptomatic)

measures:
  total_infections: total(infections)
  peak_infected: peak(i_1 + i_2)
  peak_day: peak_day(i_1 + i_2)

presets:
  case-3:
    about: Table 3, case 3, and Figure 4; the model's own values
  case-1:
    about: Table 3, case 1, and Figure 2
    parameters: { alpha: 0.4218, theta: 0.25, gamma: 0.4, p_2: 0.2 }
    origin: printed
  case-2:
    about: Table 3, case 2, and Figure 3
    parameters: { alpha: 0.3656, theta: 0.63, gamma: 0.7, p_1: 0.2, p_2: 0.3 }
    origin: printed

printed:
  R0 of case 1, by its formula:
    value: &r0 sqrt(alpha * b / mu_v * (gamma * (1 - epsilon) / (mu_h + delta - p_2) + theta * epsilon / (mu_h + delta - p_1)))
    is: r0
    preset: case-1
    misprint: &factor It leaves out the disease-free s_h of 20, a factor of √20.
  R0 of case 2, by its formula: { value: *r0, is: r0, preset: case-2 }
  R0 of case 3, by its formula: { value: *r0, is: r0, preset: case-3, misprint: *factor }
