title: Other sampling schemes
distributions:
  - {name: weibull, shape: {beta: 2}}
model: [binomial, poisson]
confidence: [0.90, 0.95]
time_ratio: [0.25, 0.5, 1]
life_ratio: [2, 3, 4]
c: [0, 1, 2]
c1: [0, 1]
c2: [2, 3]
i: [1, 3]
group_size: [5, 10]
submissions: 2
lot_size: [100, 1000]
tables:
  - finite_lot_plans
  - finite_lot_two_point
  - group_plans
  - group_two_point
  - group_total_plans
  - group_total_two_point
  - double_plans
  - double_two_point
  - repetitive_plans
  - repetitive_two_point
  - chain_plans
  - chain_two_point
  - dependent_state_plans
  - dependent_state_two_point
  - modified_chain_plans
  - resubmitted_plans
  - resubmitted_two_point
  - double_group_plans
  - double_oc
  - compared_schemes_two_point
