title: "Vijayaraghavan, Saranya and Sathya Narayana Sharma: Marshall–Olkin factors"
paper: vijayaraghavan
distributions:
  - name: marshall_olkin_exponential
    shape: {alpha: [0.5, 0.75, {from: 1.5, to: 5, step: 0.5}]}  # the paper's γ
# The paper's fractions failing, and MIL-STD-105's AQLs from 0.010 % to 10 %.
p:
  - 0.010%
  - 0.015%
  - 0.025%
  - 0.040%
  - 0.065%
  - 0.10%
  - 0.15%
  - 0.25%
  - 0.40%
  - 0.65%
  - {from: 1%, to: 7%, step: 0.5%}
  - {from: 8%, to: 25%, step: 1%}
  - {from: 50%, to: 90%, step: 10%}
reliability: [0.50, 0.90, 0.99]
n: 130
c: 5
test_time: 300
tables: [factors, plan_oc]
