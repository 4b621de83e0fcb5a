authors: K. K. Suresh, E. Abdul Saleem and S. Karthik
title: Reliability Sampling Plans Based on Generalized Exponential Distribution from Truncated Life Tests
remark: The paper's "average life" is the scale parameter; at α = 2 the mean is 1.5 times that.

tables:
  - number: 1
    view: n
    where: &grid
      shape: alpha=2
      model: binomial
      time_ratio: [2.75, 3, 3.25, 3.5, 3.75, 4, 4.25, 4.5, 4.75]
  - {number: 2, view: n, where: {<<: *grid, model: poisson}}
  - number: 3
    view: oc
    stub: [confidence, n, c, time_ratio]
    where: {<<: *grid, c: 2, life_ratio: [2, 4, 6, 8, 10, 12]}
  - {number: 4, view: min_life_ratio, where: *grid}
  - {number: 5, view: n, where: {shape: alpha=2.2355, model: binomial, c: 2, time_ratio: 1}}

figures:
  - {kind: n_by_confidence, where: {<<: *grid, c: 5}}
  - {kind: oc, where: {<<: *grid, c: 2, time_ratio: 3.25}}

differences:
  - verdict: erratum
    cause: >-
      Every n in the table is one more than the smallest that serves. The plans are safe, but test
      a unit too many.
    rule: plus_one
    tables: [2]
  - verdict: erratum
    cause: >-
      A lone cell; the slip may be in our transcription rather than in the paper.
    cells:
      suresh-4-021: {printed: 4.48, right: 3.48021792097}
      suresh-4-134: {printed: 5.11, right: 3.86714150175}
      suresh-4-135: {printed: 5.4, right: 4.08198269629}
      suresh-4-305: {printed: 26.32, right: 25.9648067997}
      suresh-4-306: {printed: 29.01, right: 27.4072960664}
      suresh-4-374: {printed: 3.44, right: 3.22389093437}
      suresh-4-388: {printed: 3.21, right: 2.46659332186}
      suresh-4-389: {printed: 3.5, right: 2.69082907839}
      suresh-5-001: {printed: 11, right: 10}
      suresh-5-004: {printed: 21, right: 20}
