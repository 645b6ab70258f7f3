model: steady.yaml
time: { days: 14 }
