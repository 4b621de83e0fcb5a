# Needs the `slurm` extra. Name your site's account and partition after `--`, for example:
#   lotlife build atlas --slurm -- --default-resources slurm_account=lab slurm_partition=short
executor: slurm
jobs: 64
latency-wait: 60
# Each retry asks for more memory and time.
retries: 2
# The plugin asks sacct whether a job has ended. Where there is no accounting database, add
# --slurm-status-command squeue; `lotlife build --slurm` does so by itself.
slurm-init-seconds-before-status-checks: 5
