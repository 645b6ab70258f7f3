about: The built-in model age-structured, written with a stratum.

strata:
  age: [juvenile, adult]

parameters:
  beta[juvenile]: 1 / 12.5
  beta[adult]: 1 / 1111
  epsilon[juvenile]: 1 / 8
  epsilon[adult]: 1 / 6
  mu[juvenile]: 1 / (15 * 365)
  mu[adult]: 1 / (70 * 365)
  growing: 1 / (15 * 365)
  N: 10000

compartments:
  S[juvenile]: 960
  S[adult]: 9000
  E[age]: { infected: true }
  I[age]: { initial: 10, infected: true }
  I[adult]: 30
  R[age]: {}
  S_m: 1079000
  E_m: { infected: true }
  I_m: { initial: 1000, infected: true }

flows:
  birth:          { to: "S[juvenile]", rate: 6.5e-5 * N }
  infection[age]: { from: S, to: E, rate: beta * S * I_m / N, infection: true }
  onset[age]:     { from: E, to: I, rate: E / 8 }
  recovery[age]:  { from: I, to: R, rate: epsilon * I }
  ageing_S[age]:  { from: S, to: "S[next(age)]", rate: growing * S }
  ageing_E[age]:  { from: E, to: "E[next(age)]", rate: growing * E }
  ageing_I[age]:  { from: I, to: "I[next(age)]", rate: growing * I }
  ageing_R[age]:  { from: R, to: "R[next(age)]", rate: growing * R }
  death_S[age]:   { from: S, rate: mu * S }
  death_E[age]:   { from: E, rate: mu * E }
  death_I[age]:   { from: I, rate: mu * I }
  death_R[age]:   { from: R, rate: mu * R }
  hatching:       { to: S_m, rate: 60000 }
  uptake:         { from: S_m, to: E_m, rate: "S_m * sum(a in age, I[a]) / (14.28 * N)", infection: true }
  maturation:     { from: E_m, to: I_m, rate: E_m / 10 }
  death_S_m:      { from: S_m, rate: S_m / 18 }
  death_E_m:      { from: E_m, rate: E_m / 18 }
  death_I_m:      { from: I_m, rate: I_m / 18 }

outputs:
  infections[age]: incidence(infection)
