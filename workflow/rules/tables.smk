# Solve one shard of a study's grid, streaming it into Parquet parts.
rule solve:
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
        job("solve {wildcards.task} {wildcards.shard}")


# Move a study's parts into data/ and record them in the manifest.
rule publish:
    input:
        shard_receipts,
    output:
        "tasks/{task}/published.json",
    log:
        "logs/publish-{task}.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=500,
        runtime=10,
    params:
        python=sys.executable,
    shell:
        job("publish {wildcards.task}")


# Check a paper's printed cells. Fails on any difference that the ledger does not know.
rule audit:
    input:
        "tasks/{task}/published.json",
    output:
        "tasks/{task}/audited.json",
    log:
        "logs/audit-{task}.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        python=sys.executable,
    shell:
        job("audit {wildcards.task}")
