wildcard_constraints:
    task=r"\w+",
    shard=r"\d+",


# Snakemake limits the threads of BLAS and OpenMP, but not those of Numba. The two glibc settings
# let a job reuse one block's memory for the next, rather than fault it in afresh. A job's log
# stays empty unless it fails; then the reason is shown as well as kept.
def job(arguments):
    return " ".join(
        [
            "NUMBA_NUM_THREADS={threads}",
            "MALLOC_MMAP_THRESHOLD_=33554432 MALLOC_TRIM_THRESHOLD_=134217728",
            "{params.python:q} -m lotlife.pipeline.jobs",
            arguments,
            "2> {log} || {{ cat {log} >&2; exit 1; }}",
        ]
    )


def shard_receipts(wildcards):
    shards = range(len(TASKS[wildcards.task]["shards"]))
    return expand("tasks/{task}/shard-{shard}.json", task=wildcards.task, shard=shards)


def shard_minutes(wildcards):
    return TASKS[wildcards.task]["shards"][int(wildcards.shard)]


def checked_tables(wildcards):
    last = "audited" if TASKS[wildcards.task]["paper"] else "published"
    return f"tasks/{wildcards.task}/{last}.json"
