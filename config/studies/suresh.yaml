title: "Suresh, Abdul Saleem and Karthik: generalized exponential"
paper: suresh
distributions:
  - name: generalized_exponential
    shape: {alpha: [2, 2.2355]}  # the second is the paper's fitted shape
life: scale
model: [binomial, poisson]
confidence: [0.75, 0.90, 0.95, 0.99]
c: {from: 0, to: 10}
time_ratio: [1, {from: 2.75, to: 4.75, step: 0.25}]
life_ratio: [1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 6, 8, 10, 12]
tables: [plans, oc]
