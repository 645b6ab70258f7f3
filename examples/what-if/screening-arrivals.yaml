title: Screening infected arrivals
model: immigration
parameters: { Phi: uniform(0.4, 0.8) }
outputs: [infections, rt]
what_if:
  fever-checks:                # these find only those with symptoms
    interventions:
      checks: { from: 14, multiply: { p_1: uniform(0.1, 0.3) } }
  test-everyone:
    interventions:
      tests: { from: 14, multiply: { p_1: 0.1, p_2: uniform(0.1, 0.3) } }
