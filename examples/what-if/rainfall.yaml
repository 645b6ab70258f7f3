title: Mosquitoes that hatch with the rain
model: outbreak
parameters:
  beta_h: uniform(0.2, 0.4)
  Lambda_v: mu_v * series(rainfall.csv, rain_mm) / 150
time: { start: 2026-01-04, days: 357, step: 7 }
outputs: [cases, rt, S_v]
