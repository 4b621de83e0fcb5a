import re
import subprocess
from pathlib import Path

import pyarrow.parquet as pq
import pytest


@pytest.mark.cluster
def test_a_sharded_build_on_slurm_equals_a_local_one(study, tmp_path, run):
    path = study(
        distributions=[
            {"name": "gamma", "shape": {"alpha": {"from": 0.5, "to": 5, "step": 0.5}}},
            {"name": "typed", "cdf": "1 - exp(-x^b)", "shape": {"b": [1, 2]}},
        ],
        c={"from": 0, "to": 25},
        time_ratio={"from": 0.01, "to": 3, "step": 0.01},
    )
    cluster, local = tmp_path / "cluster", tmp_path / "local"
    for out, options in ((cluster, ["--slurm", "--rows-per-job", "50000"]), (local, [])):
        subprocess.run(["lotlife", "build", path, "--out", out, *options], check=True, timeout=900)
    assert len(list(cluster.glob("data/plans/small/*.parquet"))) == 4
    jobs = Path("/run/slurm/completed.log").read_text()
    assert re.findall(r"JobState=(\w+)", jobs) == ["COMPLETED"] * 5  # four shards and the report
    assert pq.read_table(cluster / "data/plans").equals(pq.read_table(local / "data/plans"))
    assert run("drift", cluster, "--against", local).status == 0
