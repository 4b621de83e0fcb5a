title: Sequential and extended plans, and other schemes with no distribution
distributions:
  - {name: weibull, shape: {beta: 2}}
confidence: 0.90
producer_risk: 0.10
time_ratio: 0.5
life_ratio: [2, 3]
reliability: [0.80, 0.90]
good_reliability: 0.98
stage_size: [1, 5]
group_size: 5
lot_size: 200
c: [0, 1]
n: [10, 30]
extensions: [1, 2]
tables:
  - sequential_two_point
  - sequential_run_two_point
  - sequential_time
  - sequential_time_plans
  - total_time_plans
  - extended_plans
  - extended_run
  - extended_time
  - success_run_two_point
  - finite_lot_run_two_point
  - group_run_two_point
  - double_run_two_point
  - dependent_state_run_two_point
