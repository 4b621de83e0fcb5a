title: Success runs
confidence: [0.50, 0.60, 0.70, 0.80, 0.90, 0.95, 0.99]
reliability: [0.80, 0.85, 0.90, 0.95, 0.975, 0.99, 0.995, 0.999, 0.9999]
c: [0, 1, 2, 3]
n: [5, 10, 20, 30, 50, 77, 100, 231, 500, 1000]
prior_a: 19
prior_b: 1
tables: [success_run, reliability_shown, confidence_shown, credible_run]
