title: MTBF and FIT tests
confidence: [0.60, 0.80, 0.90, 0.95]
c: {from: 0, to: 10}
life_ratio: [1.5, 2, 3]
producer_risk: 0.10
fit: [1, 10, 100, 1000]
test_time: 1000
acceleration: [1, 78]
tables: [total_time, total_time_two_point, failure_rate]
