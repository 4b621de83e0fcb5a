from lotlife.pipeline.snakefile import Rules

LOTLIFE = Rules.of(config, workflow)


# Snakemake goes by times, and lotlife by checksums. A job that lotlife finds due takes the newly
# written request as an input, which makes Snakemake run it; the others ignore that file's time.
def lotlife_request(due):
    return LOTLIFE.request_file if due else ancient(LOTLIFE.request_file)


# A job's log stays empty unless it fails; then the reason is shown as well as kept.
def lotlife_job(arguments):
    return " ".join(
        [
            "NUMBA_NUM_THREADS={threads}",
            LOTLIFE.job_settings,
            "{params.lotlife:q}",
            arguments,
            "2> {log:q} || {{ cat {log:q} >&2; exit 1; }}",
        ]
    )
