rule solve:
    """Solve one shard of a study's grid, streaming it into Parquet parts."""
    output:
        "tasks/{task}/shard-{shard}.json",
    log:
        "logs/solve-{task}-{shard}.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=shard_minutes,
    params:
        python=sys.executable,
    shell:
        JOB + "solve {wildcards.task} {wildcards.shard}" + LOGGED


rule publish:
    input:
        shard_receipts,
    output:
        "tasks/{task}/published.json",
    log:
        "logs/publish-{task}.log",
    """Move a study's parts into data/ and record them in the manifest."""
    localrule: True
    threads: 1
    resources:
        mem_mb=500,
        runtime=10,
    params:
        python=sys.executable,
    shell:
        JOB + "publish {wildcards.task}" + LOGGED


rule audit:
    input:
        "tasks/{task}/published.json",
    output:
        "tasks/{task}/audited.json",
    log:
        "logs/audit-{task}.log",
    """Check a paper's printed cells. Fails on any difference that the ledger does not know."""
    localrule: True
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        python=sys.executable,
    shell:
        JOB + "audit {wildcards.task}" + LOGGED
