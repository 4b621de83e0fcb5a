# snakemake --cores 2 [--config studies=FILE out=FOLDER]
#
# By default this builds the studies in config/config.yaml into results/. A rule of your own can
# take OUT/built/STUDY.json as its input: see docs/building.md.


include: "workflow/rules/common.smk"


rule all:
    input:
        LOTLIFE.site_receipt,
    localrule: True


include: "workflow/rules/tables.smk"
include: "workflow/rules/report.smk"
