title: "Geetha, Pachiyappan and Srividhya: generalized Rayleigh"
paper: geetha
distributions:
  - name: generalized_rayleigh
    shape: {k: 0}
life: mean
confidence: [0.75, 0.90, 0.95]
c: {from: 0, to: 6}
time_ratio: [0.4, 0.6, 0.8, 1, 1.5, 2]
life_ratio: [2, 4, 6]
tables: [plans, two_point]
