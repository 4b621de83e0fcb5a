"""The memory and time that each job asks of a scheduler, from the work that it has to do.

Memory is the measured peak with some to spare. Time is several times what a slow core takes.
"""

from lotlife.pipeline.request import Job, StudyJobs
from lotlife.pipeline.reviewing import Due
from lotlife.pipeline.workspace import JobSpec
from lotlife.render.summary import Summary
from lotlife.studies.shards import BLOCK_ROWS, Shard

# Starting Python, and compiling the kernels on a node that has not yet.
_START_MINUTES = 5


def study_jobs(spec: JobSpec, shards: list[Shard], due: Due) -> StudyJobs:
    rows = sum(shard.rows for shard in shards)
    solving = [
        Job(
            is_due,
            mem_mb=600 + 300 * min(shard.rows, BLOCK_ROWS) // BLOCK_ROWS,
            minutes=_START_MINUTES + int(shard.work / 1e7),
        )
        for shard, is_due in zip(shards, due.shards, strict=True)
    ]
    publishing = Job(due.publish, 600 if spec.paper else 300, _START_MINUTES + rows // 10**7)
    summary = Summary({"definition": spec.definition})
    printed = 0 if summary.too_big or not summary.study.formats else summary.printed_cells
    typeset = min(printed, 10_000) if "pdf" in summary.study.formats else 0
    rendering = Job(
        due.render, 450 + printed // 400 + typeset // 50, _START_MINUTES + printed // 4000
    )
    return StudyJobs(solving, publishing, rendering)
