title: Accelerated tests
distributions:
  - {name: weibull, shape: {beta: 2}}
life: B10
confidence: [0.90, 0.95]
c: [0, 1, 2]
acceleration: [10, 50]
time_ratio: [0.01, 0.02, 0.05, 0.1]
use_temperature: [40C, 55C]
test_temperature: [85C, 105C, 125C, 150C]
activation_energy: [0.3, 0.5, 0.7, 0.9, 1.1]
tables: [accelerated_plans, acceleration_factors]
