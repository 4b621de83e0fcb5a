"""Solving a whole study in memory."""

from collections.abc import Mapping
from functools import partial
from os import PathLike

import pyarrow as pa

from lotlife.kernels.threads import ordered_map
from lotlife.studies.shards import blocks
from lotlife.studies.study import Study
from lotlife.tables.arrow import solved_batch


def compile_study(path: str | PathLike[str] | Mapping[str, object]) -> dict[str, pa.Table]:
    """Solve a study in memory: each table, by name, with the rows that a build would store.

    Parameters
    ----------
    path : a study file, or a mapping with the same keys. In a mapping an axis may also be a
        tuple, a range or an array, and a distribution may be a `Distribution`.

    Examples
    --------
    >>> study = {"distributions": "exponential", "confidence": 0.9, "c": range(3), "time_ratio": 1}
    >>> compile_study(study)["plans"]["n"].to_pylist()
    [3, 5, 7]
    """
    from lotlife.studies.loading import load_study  # jobs get studies ready validated

    study = load_study(path)
    return {table: compiled_table(study, table) for table in study.tables}


def compiled_table(study: Study, table: str) -> pa.Table:
    plain = partial(solved_batch, coded=False)
    return pa.Table.from_batches(ordered_map(plain, blocks(study, table)))
