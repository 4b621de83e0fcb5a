title: "Rao, Ghitany and Kantam: Marshall–Olkin exponential"
paper: rao
distributions:
  - name: marshall_olkin_exponential
    shape: {alpha: 2}
life: scale
model: [binomial, poisson]
confidence: [0.75, 0.90, 0.95, 0.99]
c: {from: 0, to: 10}
time_ratio: [0.241, 0.361, 0.482, 0.602, 0.903, 1.204, 1.505, 1.806]
life_ratio: [1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 6, 8, 10, 12]
tables: [plans, oc]
