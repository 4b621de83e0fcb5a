authors: G. V. Sriramachandran and M. Palanivel
title: Acceptance Sampling Plan from Truncated Life Tests Based on Exponentiated Inverse Rayleigh Distribution
remark: The paper's "mean life" is the scale parameter, not the mean.

tables:
  - {number: 1, view: n, where: {shape: alpha=2 beta=1}}
  - {number: 2, view: n, where: {shape: alpha=1 beta=2}}
  - number: 3
    view: oc
    stub: [confidence, c, n, time_ratio]
    where: {shape: alpha=2 beta=1, c: 2, life_ratio: [2, 4, 6, 8, 10]}
  - number: 4
    view: oc
    stub: [confidence, c, n, time_ratio]
    where: {shape: alpha=1 beta=2, c: 2, life_ratio: [2, 4, 6, 8, 10]}
  - {number: 5, view: min_life_ratio, where: {shape: alpha=2 beta=1}}
  - {number: 6, view: min_life_ratio, where: {shape: alpha=1 beta=2}}

figures:
  # The paper's caption names no c.
  - {kind: n_by_shape, where: {confidence: 0.75, c: 2}}

differences:
  - verdict: erratum
    cause: >-
      A lone cell; the slip may be in our transcription rather than in the paper.
    cells:
      sriramachandran-1-126: {printed: 5, right: 6}
      sriramachandran-1-158: {printed: 9, right: 10}
      sriramachandran-1-167: {printed: 10, right: 11}
      sriramachandran-1-198: {printed: 3, right: 4}
      sriramachandran-1-215: {printed: 5, right: 6}
      sriramachandran-1-223: {printed: 6, right: 7}
      sriramachandran-1-231: {printed: 7, right: 8}
      sriramachandran-1-237: {printed: 9, right: 10}
      sriramachandran-1-239: {printed: 8, right: 9}
      sriramachandran-1-245: {printed: 10, right: 11}
      sriramachandran-2-032: {printed: 6, right: 5}
      sriramachandran-4-188: {printed: 0.9993, right: 0.993329890959}
  - verdict: erratum
    cause: >-
      The captions of Tables 5 and 6 are swapped: each holds the other's shapes.
    rule: swapped_shapes
    tables: [5, 6]
  - verdict: erratum
    cause: >-
      The captions of Tables 5 and 6 are swapped, and this cell differs even when they are swapped
      back.
    cells:
      sriramachandran-5-032: {printed: 2.83, right: 3.98256460797}
      sriramachandran-5-072: {printed: 1.99, right: 3.05022041995}
      sriramachandran-5-153: {printed: 1.26, right: 1.38243934802}
      sriramachandran-5-273: {printed: 1.58, right: 1.93701574105}
      sriramachandran-6-100: {printed: 2.56, right: 2.05839210066}
      sriramachandran-6-188: {printed: 2.56, right: 2.16840720697}
