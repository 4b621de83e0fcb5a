# Solve one shard of a study's grid, streaming it into Parquet parts that nobody sees yet.
rule solve:
    input:
        request=lambda wildcards: lotlife_request(LOTLIFE.shard(wildcards).due),
    output:
        receipt=f"{LOTLIFE.work}/studies/{{study}}/shard-{{shard}}.json",
    log:
        f"{LOTLIFE.work}/logs/solve-{{study}}-{{shard}}.log",
    wildcard_constraints:
        study=LOTLIFE.study_pattern,
        shard=r"\d+",
    conda:
        "../envs/lotlife.yaml"
    threads: 1
    resources:
        mem_mb=lambda wildcards, attempt: LOTLIFE.shard(wildcards).mem_mb * attempt,
        runtime=lambda wildcards, attempt: LOTLIFE.shard(wildcards).minutes * attempt**2,
    params:
        lotlife=LOTLIFE.command,
    shell:
        lotlife_job("solve {output.receipt:q}")


# Move a study's parts into data/ together, and list them with their checksums. A paper's study is
# also audited, and fails on any difference that the ledger does not know.
rule publish:
    input:
        shards=LOTLIFE.shard_receipts,
        request=lambda wildcards: lotlife_request(LOTLIFE.study(wildcards).publish.due),
    output:
        built=f"{LOTLIFE.out}/built/{{study}}.json",
    log:
        f"{LOTLIFE.work}/logs/publish-{{study}}.log",
    wildcard_constraints:
        study=LOTLIFE.study_pattern,
    localrule: True
    conda:
        "../envs/lotlife.yaml"
    threads: 1
    resources:
        mem_mb=lambda wildcards, attempt: LOTLIFE.study(wildcards).publish.mem_mb * attempt,
        runtime=lambda wildcards, attempt: LOTLIFE.study(wildcards).publish.minutes * attempt**2,
    params:
        lotlife=LOTLIFE.command,
    shell:
        lotlife_job("publish {output.built:q}")
