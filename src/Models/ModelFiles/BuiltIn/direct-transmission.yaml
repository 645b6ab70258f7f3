name: direct-transmission
title: Bites and direct transmission between people
about: >-
  Susceptible, infected and recovered people, with susceptible and infected mosquitoes. Every infection term is mass
  action, and recruitment is constant.
source: Andayani (2019), Jurnal Matematika dan Sains 24, 19–23, system (1)
notes:
  - What the paper calls R0 is the type reproduction number of humans.
  - In equation (14), S_h* needs μ_h + γ in place of Λ_h + γ.
  - >-
    The coefficient c_1 should be (μ_h + γ)(Λ_v β_2 β_3 + μ_h μ_v β_3 + β_1 μ_v²) − Λ_h β_1 β_3 μ_v. The printed one gives
    I_h* = 0.5463, while the equations settle at 0.788055.

parameters:
  Lambda_h: { value: 0.3, min: 0, unit: 1/day, about: Human recruitment, origin: printed }
  Lambda_v: { value: 0.2, min: 0, unit: 1/day, about: Mosquito recruitment, origin: printed }
  beta_1:   { value: 0.4, min: 0, max: 1, unit: 1/day, about: Transmission between people, origin: printed }
  beta_2:   { value: 0.1, min: 0, max: 1, unit: 1/day, about: Transmission from mosquitoes to people, origin: printed }
  beta_3:   { value: 0.2, min: 0, max: 1, unit: 1/day, about: Transmission from people to mosquitoes, origin: printed }
  mu_h:     { value: 0.1, min: 0, unit: 1/day, about: Human deaths, origin: printed }
  mu_v:     { value: 0.17, min: 0, unit: 1/day, about: Mosquito deaths, origin: printed }
  gamma:    { value: 0.2, min: 0, unit: 1/day, about: Recovery, origin: printed }

compartments:
  S_h: { initial: 0.2, continuous: true, about: Susceptible people, origin: printed }
  I_h: { initial: 0.2, infected: true, continuous: true, about: Infected people, origin: printed }
  R_h: { initial: 0.3, continuous: true, about: Recovered people, origin: printed }
  S_v: { initial: 0.9, continuous: true, about: Susceptible mosquitoes, origin: printed }
  I_v: { initial: 0.7, infected: true, continuous: true, about: Infected mosquitoes, origin: printed }

populations:
  humans: [S_h, I_h, R_h]
  mosquitoes: [S_v, I_v]

flows:
  birth:     { to: S_h, rate: Lambda_h }
  contact:   { from: S_h, to: I_h, rate: beta_1 * S_h * I_h, infection: true }
  bite:      { from: S_h, to: I_h, rate: beta_2 * S_h * I_v, infection: true }
  recovery:  { from: I_h, to: R_h, rate: gamma * I_h }
  death_S_h: { from: S_h, rate: mu_h * S_h }
  death_I_h: { from: I_h, rate: mu_h * I_h }
  death_R_h: { from: R_h, rate: mu_h * R_h }
  hatching:  { to: S_v, rate: Lambda_v }
  uptake:    { from: S_v, to: I_v, rate: beta_3 * S_v * I_h, infection: true }
  death_S_v: { from: S_v, rate: mu_v * S_v }
  death_I_v: { from: I_v, rate: mu_v * I_v }

outputs:
  infections: incidence(contact, bite)

measures:
  total_infections: total(infections)
  peak_infected: peak(I_h)
  peak_day: peak_day(I_h)

presets:
  endemic:
    about: Figure 2; the model's own values
  disease-free:
    about: Figure 1
    parameters: { mu_h: 0.2, mu_v: 0.7, gamma: 0.6 }
    origin: printed

printed:
  R0 of Figure 1, by its formula:
    value: &r0 Lambda_h * (Lambda_v * beta_2 * beta_3 + beta_1 * mu_v^2) / (mu_v^2 * mu_h * (mu_h + gamma))
    is: type-number
    of: humans
    preset: disease-free
  R0 of Figure 2, by its formula: { value: *r0, is: type-number, of: humans, preset: endemic }
  Formula (16) for I_h*:
    value: >-
      (sqrt((Lambda_v^2 * beta_2 * beta_3 + mu_h * mu_v * beta_3 + beta_1 * mu_v^2)^2 - 4 * mu_v * beta_1 * beta_3
      * (mu_v^2 * mu_h - Lambda_h * (Lambda_v * beta_2 * beta_3 + beta_1 * mu_v^2) / (mu_h + gamma)))
      - (Lambda_v^2 * beta_2 * beta_3 + mu_h * mu_v * beta_3 + beta_1 * mu_v^2)) / (2 * mu_v * beta_1 * beta_3)
    is: endemic
    of: I_h
    preset: endemic
    misprint: Its coefficient c_1 squares Λ_v, and lacks the term −Λ_h β_1 β_3 μ_v.
  Formula (14) for S_h*:
    value: >-
      mu_v * (Lambda_h + gamma) * (mu_v + beta_3 * 0.788055)
      / (beta_1 * mu_v * (mu_v + beta_3 * 0.788055) + Lambda_v * beta_2 * beta_3)
    is: endemic
    of: S_h
    preset: endemic
    misprint: It has Λ_h + γ where it needs μ_h + γ.
