title: Infections among men, women and children
model: men-women-children
parameters: { theta: uniform(0, 0.5) }
outputs: [infections, infections_men, infections_women, infections_children]
measures:                      # per person present at the start
  total_infections: total(infections)
  per_man: total(infections_men) / 1000
  per_woman: total(infections_women) / 1000
  per_child: total(infections_children) / 500
what_if:
  treat-women-sooner: { parameters: { tau_2: 0.18 } }
  treat-men-sooner: { parameters: { tau_1: 0.18 } }
