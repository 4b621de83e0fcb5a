# snakemake --cores 2 [--config studies=FILE out=FOLDER]
#
# By default this builds the studies in config/config.yaml into results/. Paths in the rules start
# in OUT/.lotlife, and outputs are receipts: see src/lotlife/pipeline/tasks.py.

import sys

from lotlife.pipeline.snakefile import requested, work_folder

WORK = work_folder(config, workflow.basedir, workflow.is_main_process)
TASKS = requested(WORK)


workdir: WORK


include: "workflow/rules/common.smk"
include: "workflow/rules/tables.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        "site.json",
    localrule: True
