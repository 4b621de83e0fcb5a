# Needs the `slurm` extra. Name your site's account and partition after `--`, for example:
#   lotlife build atlas --slurm -- --default-resources slurm_account=lab slurm_partition=short
executor: slurm
jobs: 64
latency-wait: 60
# squeue works on every cluster; sacct needs an accounting database.
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 5
