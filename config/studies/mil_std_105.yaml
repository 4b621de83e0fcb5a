title: MIL-STD-105 for life tests
distributions:
  - {name: exponential}
  - {name: weibull, shape: {beta: 2}}
  - {name: marshall_olkin_exponential, shape: {alpha: 1.5}}
inspection: [normal, tightened]
reliability: 0.90
tables: [mil_std_105]
