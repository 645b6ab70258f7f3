# Mosquitoes with Wolbachia take over if their share is above cost / blocked, and die out if it is below.
parameters: { births: 0.3, deaths: 0.1, cost: 0.1, blocked: 0.9, K: 100000 }
compartments:
  wild: 50000
  W: 0
let:
  room: 1 - (wild + W) / K
flows:
  wild_births: { to: wild, rate: births * wild * (1 - blocked * W / (wild + W)) * room }
  W_births: { to: W, rate: births * (1 - cost) * W * room }
  wild_deaths: { from: wild, rate: deaths * wild }
  W_deaths: { from: W, rate: deaths * W }
