# The studies that `lotlife build` and `snakemake` build when none is named. Paths start here.
studies:
  - studies/suresh.yaml
  - studies/rao.yaml
  - studies/sriramachandran.yaml
  - studies/geetha.yaml
  - studies/vijayaraghavan.yaml
  - studies/schemes.yaml
  - studies/mil_std_105.yaml
  - studies/sentinel.yaml
