# The studies that `lotlife build` and `snakemake` build when none is named. Paths start here.
studies:
  - studies/suresh.yaml
  - studies/rao.yaml
  - studies/sriramachandran.yaml
  - studies/geetha.yaml
  - studies/vijayaraghavan.yaml
  - studies/schemes.yaml
  - studies/mil_std_105.yaml
  - studies/success_run.yaml
  - studies/ltpd.yaml
  - studies/mtbf.yaml
  - studies/accelerated.yaml
  - studies/sequential.yaml
  - studies/sentinel.yaml
