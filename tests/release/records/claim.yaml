distributions:
  - {name: weibull, shape: {beta: 2}}
