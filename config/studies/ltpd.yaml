title: Sampling by LTPD
confidence: 0.90
p: [50%, 30%, 20%, 15%, 10%, 7%, 5%, 3%, 2%, 1.5%, 1%, 0.7%, 0.5%, 0.3%, 0.2%, 0.15%, 0.1%]
c: {from: 0, to: 10}
tables: [ltpd]
