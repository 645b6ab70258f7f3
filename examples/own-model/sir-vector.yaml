# A model of your own: people and mosquitoes, with no incubation. The values are illustrative.
name: sir-vector
title: People and mosquitoes

parameters:
  N: { value: 50000, min: 1, about: People }
  bite: { value: 0.5, min: 0, unit: 1/day, about: Bites per mosquito }
  recovery: 1 / 6                      # the short form
  death: 1 / 14
  birth: death                         # a parameter may use others

compartments:
  S: { initial: N - I - R, about: Susceptible people }
  I: { initial: 10, infected: true, about: Infectious people }
  R: { about: Recovered people }
  M: { initial: 2 * N, about: Susceptible mosquitoes }
  W: { infected: true, about: Infectious mosquitoes }

populations:
  humans: [S, I, R]
  mosquitoes: [M, W]

let:
  force: 0.4 * bite * W / humans

flows:
  infection: { from: S, to: I, rate: force * S, infection: true }
  recover:   { from: I, to: R, rate: recovery * I }
  hatch:     { to: M, rate: birth * 2 * N }
  uptake:    { from: M, to: W, rate: 0.5 * bite * M * I / humans, infection: true }
  die_M:     { from: M, rate: death * M }
  die_W:     { from: W, rate: death * W }

outputs:
  cases: 0.2 * incidence(infection)
  infected_so_far: cumulative(infection)

measures:
  total_cases: total(cases)
  peak_day: peak_day(cases)

presets:
  wet-season: { parameters: { bite: 0.7 }, initial: { I: 1 } }
