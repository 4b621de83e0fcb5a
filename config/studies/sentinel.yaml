# A little of everything, far tails and cells without an answer included, for `lotlife drift`.
title: Sentinel for numerical drift
distributions:
  - {name: generalized_exponential, shape: {alpha: 0.3}}
  - {name: marshall_olkin_exponential, shape: {alpha: 1}}
  - {name: generalized_rayleigh, shape: {k: 1.5}}
  - {name: exponentiated_inverse_rayleigh, shape: {alpha: 0.55, beta: 2}}
  - {name: exponential}
  - {name: weibull, shape: {beta: 3.5}}
  - {name: gamma, shape: {alpha: 2.5}}
  - {name: lognormal, shape: {sigma: 1.2}}
  - {name: loglogistic, shape: {beta: 1.001}}
  - {name: half_logistic}
  - {name: inverse_rayleigh}
  - {name: lomax, shape: {alpha: 0.9}}
  - {name: birnbaum_saunders, shape: {alpha: 4}}
  - {name: inverse_gaussian, shape: {phi: 0.02}}
  - {name: burr_xii, shape: {alpha: 2, beta: 1.5}}
  - {name: exponentiated_weibull, shape: {alpha: 2, beta: 0.7}}
  - {name: exponentiated_loglogistic, shape: {alpha: 0.5, beta: 3}}
  - {name: generalized_gamma, shape: {alpha: 0.4, beta: 2.5}}
  - {name: weibull_3p, shape: {beta: 1.5, threshold_ratio: 0.4}}
  - {name: normal, shape: {cv: 0.3}}
  - {name: lindley, cdf: 1 - (1 + theta * x / (theta + 1)) * exp(-theta * x), shape: {theta: 1.5}}
life: [scale, mean, median, B10, B0.1]
model: [binomial, poisson]
confidence: [0.75, 0.999999]
c: [0, 7, 3000]
time_ratio: [1e-8, 0.002, 1, 12]
life_ratio: [0.5, 1.3, 5]
p: [1e-12, 0.1, 0.999999999]
reliability: [0.5, 0.999]
n: 100000
test_time: 1000
tables: [plans, oc, two_point, factors, plan_oc]
formats: []
