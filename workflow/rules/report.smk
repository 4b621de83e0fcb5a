# Turn one study's stored tables into pages, print formats and figures.
rule render:
    input:
        built=f"{LOTLIFE.out}/built/{{study}}.json",
        request=lambda wildcards: lotlife_request(LOTLIFE.study(wildcards).render.due),
    output:
        receipt=f"{LOTLIFE.work}/studies/{{study}}/rendered.json",
    log:
        f"{LOTLIFE.work}/logs/render-{{study}}.log",
    wildcard_constraints:
        study=LOTLIFE.study_pattern,
    conda:
        "../envs/lotlife.yaml"
    threads: 1
    resources:
        mem_mb=lambda wildcards, attempt: LOTLIFE.study(wildcards).render.mem_mb * attempt,
        runtime=lambda wildcards, attempt: LOTLIFE.study(wildcards).render.minutes * attempt**2,
    params:
        lotlife=LOTLIFE.command,
    shell:
        lotlife_job("render {output.receipt:q}")


# Write report/index.html, which leads to every study in the folder.
rule site:
    input:
        reports=LOTLIFE.render_receipts,
        request=lotlife_request(LOTLIFE.request.site_due),
    output:
        receipt=LOTLIFE.site_receipt,
    log:
        f"{LOTLIFE.work}/logs/site.log",
    localrule: True
    conda:
        "../envs/lotlife.yaml"
    threads: 1
    resources:
        mem_mb=lambda wildcards, attempt: 400 * attempt,
        runtime=lambda wildcards, attempt: 5 * attempt**2,
    params:
        lotlife=LOTLIFE.command,
    shell:
        lotlife_job("site {output.receipt:q}")
