# Needs the `slurm` extra. Name your site's account and partition after `--`, for example:
#   lotlife build atlas --slurm -- --default-resources slurm_account=lab slurm_partition=short
executor: slurm
jobs: 64
latency-wait: 60
# Each retry asks for more memory and time.
retries: 2
# No status command is named. The plugin then asks sacct where there is one, since squeue forgets a
# job MinJobAge seconds after its end, and a forgotten job would be waited for for ever.
slurm-init-seconds-before-status-checks: 5
