title: Atlas of single plans
distributions:
  - name: generalized_exponential
    shape: {alpha: {from: 0.5, to: 5, step: 0.05}}
  - name: marshall_olkin_exponential
    shape: {alpha: {from: 0.1, to: 5, step: 0.1}}
  - name: generalized_rayleigh
    shape: {k: {from: 0, to: 4, step: 0.1}}
  - name: exponentiated_inverse_rayleigh
    shape: {alpha: {from: 1, to: 4, step: 0.25}, beta: {from: 0.5, to: 3, step: 0.5}}
  - name: exponential
  - name: weibull
    shape: {beta: {from: 0.5, to: 6, step: 0.05}}
  - name: gamma
    shape: {alpha: {from: 0.5, to: 6, step: 0.05}}
  - name: lognormal
    shape: {sigma: {from: 0.25, to: 3, step: 0.025}}
  - name: loglogistic
    shape: {beta: {from: 1.1, to: 6, step: 0.05}}
  - name: half_logistic
  - name: inverse_rayleigh
  - name: lomax
    shape: {alpha: {from: 1.1, to: 6, step: 0.1}}
  - name: birnbaum_saunders
    shape: {alpha: {from: 0.25, to: 3, step: 0.05}}
  - name: inverse_gaussian
    shape: {phi: {from: 0.25, to: 8, step: 0.125}}
  - name: burr_xii
    shape: {alpha: {from: 1, to: 4, step: 0.25}, beta: {from: 1.25, to: 4, step: 0.25}}
  - name: exponentiated_weibull
    shape: {alpha: {from: 0.5, to: 3, step: 0.25}, beta: {from: 0.5, to: 3, step: 0.25}}
  - name: exponentiated_loglogistic
    shape: {alpha: {from: 0.5, to: 3, step: 0.25}, beta: {from: 1.25, to: 4, step: 0.25}}
  - name: generalized_gamma
    shape: {alpha: {from: 0.5, to: 3, step: 0.25}, beta: {from: 0.5, to: 3, step: 0.25}}
  - name: weibull_3p
    shape: {beta: {from: 1, to: 4, step: 0.5}, threshold_ratio: [0.1, 0.25, 0.5]}
  - name: normal
    shape: {cv: {from: 0.1, to: 1, step: 0.025}}
life: [mean, median, B10]
confidence: [0.75, 0.90, 0.95, 0.99]
c: {from: 0, to: 25}
time_ratio: {from: 0.1, to: 3, step: 0.05}
