# Turn one study's stored tables into pages, print formats and figures.
rule render:
    input:
        checked_tables,
    output:
        "tasks/{task}/rendered.json",
    log:
        "logs/render-{task}.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=15,
    params:
        python=sys.executable,
    shell:
        job("render {wildcards.task}")


# Write report/index.html, which leads to every study in the folder.
rule site:
    input:
        expand("tasks/{task}/rendered.json", task=TASKS),
    output:
        "site.json",
    log:
        "logs/site.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=500,
        runtime=10,
    params:
        python=sys.executable,
    shell:
        job("site")
