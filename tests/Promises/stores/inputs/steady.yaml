parameters: { rate: { value: 2, min: 0 } }
compartments: { X: {} }
flows: { fill: { to: X, rate: rate } }
outputs: { cases: incidence(fill) }
measures: { total_cases: total(cases) }
