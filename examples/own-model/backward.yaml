# An SIS model in which treatment saturates. Try: zika analyze examples/own-model/backward.yaml
# R0 = beta / (gamma + cure) is below 1, yet there are two endemic states: the bifurcation is backward.
name: backward
title: Treatment that saturates
parameters:
  beta: { value: 0.4, min: 0, about: Transmission }
  gamma: { value: 0.1, min: 0, about: Recovery without treatment }
  cure: { value: 0.4, min: 0, about: Recovery by treatment while clinics are empty }
  crowding: { value: 0.01, min: 0, about: How fast clinics fill }
compartments:
  S: { initial: 990 }
  I: { initial: 10, infected: true }
populations:
  humans: [S, I]
flows:
  infection: { from: S, to: I, rate: beta * S * I / humans, infection: true }
  recovery: { from: I, to: S, rate: gamma * I }
  treatment: { from: I, to: S, rate: cure * I / (1 + crowding * I) }
