# Stored once, in format 1, and never rebuilt: every release must open this folder whole.
title: Format 1
distributions:
  - {name: lomax, shape: {alpha: [1, 3]}}
  - {name: typed, cdf: 1 - exp(-x^b), shape: {b: {from: 1, to: 1.5, step: 0.5}}}
life: [mean, B10]
confidence: 90%
c: 1
time_ratio: 0.5
life_ratio: 4
p: 0.1
n: 20
test_time: 100
c1: 0
c2: 2
code_letter: J
aql_percent: 1
tables: [plans, oc, two_point, factors, plan_oc, mil_std_105, double_plans, double_two_point]
formats: []
