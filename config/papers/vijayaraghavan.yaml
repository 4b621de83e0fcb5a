authors: R. Vijayaraghavan, C. R. Saranya and K. Sathya Narayana Sharma
title: Life Test Sampling Plans Based on Marshall – Olkin Extended Exponential Distribution
remark: The paper's shape γ is α here. It names no reliability for Table 3, which is taken at 0.90.

tables:
  - number: 1
    view: time_over_mean
    where: &factors
      shape_1: [0.5, 0.75, 1.5, 2, 2.5, 3]
      reliability: 0.9
      p: [0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.07, 0.08, 0.09, 0.1, 0.11, 0.12, 0.13, 0.14, 0.15,
          0.16, 0.17, 0.18, 0.19, 0.2, 0.21, 0.22, 0.23, 0.24, 0.25, 0.5, 0.6, 0.7, 0.8, 0.9]
  - {number: 2, view: time_times_hazard, where: *factors}
  - number: 3
    view: time_over_reliable_life
    where: {<<: *factors, shape_1: [1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5]}
  - number: 4
    view: plan_oc
    where:
      shape_1: 1.5
      p: [0.01, 0.015, 0.02, 0.025, 0.03, 0.035, 0.04, 0.045, 0.05, 0.055, 0.06, 0.07, 0.08, 0.09, 0.1]
  # Not in the paper: its three factors at the AQLs of MIL-STD-105.
  - number: A1
    view: time_over_mean
    where: &aqls
      reliability: 0.9
      p: [0.0001, 0.00015, 0.00025, 0.0004, 0.00065, 0.001, 0.0015, 0.0025, 0.004, 0.0065, 0.01,
          0.015, 0.025, 0.04, 0.065, 0.1]
  - {number: A2, view: time_times_hazard, where: *aqls}
  - {number: A3, view: time_over_reliable_life, where: {<<: *aqls, reliability: 0.5}}
  - {number: A4, view: time_over_reliable_life, where: *aqls}
  - {number: A5, view: time_over_reliable_life, where: {<<: *aqls, reliability: 0.99}}

differences:
  - verdict: imprecise
    cause: >-
      Last digits only, as from single-precision arithmetic: the relative error is under 1e-5.
    cells:
      vijayaraghavan-1-160: {printed: 100.00002, right: 100}
      vijayaraghavan-1-164: {printed: 117.21282, right: 117.212831866}
      vijayaraghavan-1-173: {printed: 157.01755, right: 157.017539699}
      vijayaraghavan-1-175: {printed: 245.94315, right: 245.943161864}
      vijayaraghavan-1-176: {printed: 237.26337, right: 237.263405156}
      vijayaraghavan-1-178: {printed: 212.39636, right: 212.396375672}
      vijayaraghavan-1-179: {printed: 206.72479, right: 206.724807618}
      vijayaraghavan-2-159: {printed: 102.15011, right: 102.150099683}
      vijayaraghavan-2-160: {printed: 110.90356, right: 110.90354889}
      vijayaraghavan-2-161: {printed: 118.41901, right: 118.418990972}
      vijayaraghavan-2-164: {printed: 111.27609, right: 111.276100285}
      vijayaraghavan-2-167: {printed: 157.58862, right: 157.588632993}
      vijayaraghavan-2-173: {printed: 211.0148, right: 211.014784006}
      vijayaraghavan-2-175: {printed: 187.52226, right: 187.522290146}
      vijayaraghavan-2-176: {printed: 211.59489, right: 211.594927148}
      vijayaraghavan-2-177: {printed: 258.50101, right: 258.501036111}
      vijayaraghavan-2-178: {printed: 279.72168, right: 279.721703021}
      vijayaraghavan-2-179: {printed: 296.758, right: 296.758039588}
      vijayaraghavan-2-180: {printed: 311.00574, right: 311.005754283}
  - verdict: erratum
    cause: >-
      The cells are 100 ln((1 + 2(γ − 1)p) / (1 + (γ − 1)p)), which is not the test time over the
      reliable life at any reliability.
    rule: other_formula
    tables: [3]
