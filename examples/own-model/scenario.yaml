# Runs the model file beside this one.
name: own-model
model: sir-vector.yaml
parameters:
  bite: truncated(normal(0.4, 0.1), 0.2, 0.7)
time: { days: 150 }
sampling: latin-hypercube
