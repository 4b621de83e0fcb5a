authors: C. Geetha, D. Pachiyappan and K. Srividhya
title: Acceptance Sampling Plan Based on Truncated Life Tests for Rayleigh Distribution
remark: Our copy of Table 1 has three unreadable cells, and stops after the first row of P* = 0.95.

tables:
  - {number: 1, view: n}
  - {number: 2, view: min_life_ratio}

differences:
  - verdict: erratum
    cause: >-
      The row P* = 0.90, c = 6 is too low: a lot with the printed ratio is rejected more often
      than stated.
    cells:
      geetha-2-079: {printed: 1.73, right: 1.79212849532}
      geetha-2-080: {printed: 1.74, right: 1.80664978538}
      geetha-2-081: {printed: 1.76, right: 1.82928433478}
      geetha-2-082: {printed: 1.74, right: 1.81605158888}
      geetha-2-084: {printed: 1.93, right: 2.04178875826}
