"""A plan's boundary, as a table that a technician can follow."""

from itertools import accumulate, groupby

from lotlife.answers.report import Block, Grid
from lotlife.plans.plan import Plan


def boundary_table(plan: Plan) -> list[Block]:
    """A row for each run of stages with the same limits."""
    stages = plan.stages()
    if not stages:
        return []
    rows, is_single = [], all(stage.size == 1 for stage in stages)
    numbered = enumerate(zip(stages, accumulate(stage.size for stage in stages), strict=True), 1)
    for (accept, reject), run in groupby(
        numbered, key=lambda each: (each[1][0].accept, each[1][0].reject)
    ):
        (first, (_, low)), *rest = run
        last, (_, high) = rest[-1] if rest else (first, (None, low))
        stage, units = (f"{a}-{b}" if a < b else str(a) for a, b in ((first, last), (low, high)))
        limits = [str(accept) if accept >= 0 else "never", str(reject)]
        rows.append([units, *limits] if is_single else [stage, units, *limits])
    headings = ["units tested", "accept on at most", "reject on at least"]
    return [Grid(headings if is_single else ["stage", *headings], rows)]
