title: How to share one budget among repellent, condoms, fogging and treatment. The costs are made up.
model: direct-transmission
parameters:
  beta_1: uniform(0.05, 0.15)
  beta_2: uniform(0.1, 0.3)
time: { days: 90 }
outputs: [infections, I_h]
measures: { total_infections: total(infections) }
decide:
  # Each is the share of full effort. The last people are the dearest to reach, so costs rise with the square.
  choices:
    repellent: { min: 0, max: 1 }
    condoms: { min: 0, max: 1 }
    fogging: { min: 0, max: 1 }
    treatment: { min: 0, max: 1 }
  interventions:
    repel: { multiply: { beta_2: 1 - 0.6 * repellent, beta_3: 1 - 0.6 * repellent }, cost: 60000 * repellent^2 }
    protect: { multiply: { beta_1: 1 - 0.8 * condoms }, cost: 30000 * condoms^2 }
    fog: { add: { mu_v: 0.25 * fogging }, cost: 80000 * fogging^2 }
    treat: { multiply: { gamma: 1 + treatment }, cost: 70000 * treatment^2 }
  minimise: mean(total_infections)
  budgets: [10000, 30000]
  members: 200
  tries: 500
