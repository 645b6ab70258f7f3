title: Mixes of mosquito control and isolation
model: outbreak
parameters: { beta_h: 0.5, Lambda_v: 1 / 14 }   # hatching stays as it is, so deaths thin the mosquitoes out
time: { days: 1820, step: 7 }                   # near R0 = 1 an outbreak takes years
outputs: [cases]
measures: { total_cases: total(cases), r0: r0 }
sweep:
  mu_v: range(0.07, 0.16, 0.01)
  rho: range(0, 0.5, 0.05)
