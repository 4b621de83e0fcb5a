from lotlife.pipeline.snakefile import Rules

LOTLIFE = Rules.of(config, workflow)


# Snakemake goes by times, and lotlife by checksums. A job that lotlife finds due takes the newly
# written request as an input, which makes Snakemake run it; the others ignore that file's time.
def lotlife_request(due):
    return LOTLIFE.request_file if due else ancient(LOTLIFE.request_file)


# A job's log stays empty unless it fails; then the reason is shown as well as kept. The two glibc
# settings let a job reuse one block's memory for the next, rather than fault it in afresh.
def lotlife_job(arguments):
    return " ".join(
        [
            "NUMBA_NUM_THREADS={threads}",
            "MALLOC_MMAP_THRESHOLD_=33554432 MALLOC_TRIM_THRESHOLD_=134217728",
            "{params.lotlife:q}",
            arguments,
            "2> {log:q} || {{ cat {log:q} >&2; exit 1; }}",
        ]
    )
