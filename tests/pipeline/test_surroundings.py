"""Builds on machines, and in folders, that are not as they should be."""

import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

import lotlife
from lotlife.pipeline.running import slurm_options


def build(folder, *words, **environment):
    command = ["lotlife", "build", *words]
    return subprocess.run(
        command, cwd=folder, env=os.environ | environment, capture_output=True, text=True
    )


def test_a_hostile_environment_and_lost_lists(study, tmp_path):
    (tmp_path / "random.py").write_text("raise SystemExit(0)")
    (tmp_path / "cluster").mkdir()
    (tmp_path / "cluster/config.yaml").write_text("executor: no-such-cluster")
    paths = study("a {b}, 'c'", formats=["csv", "pdf"], time_ratio=[0.5, 1]), study("other")
    done = build(
        tmp_path,
        *paths,
        HOME=os.devnull,  # which not even root can write in
        XDG_CACHE_HOME="",
        MPLBACKEND="module://matplotlib_inline.backend_inline",
        SNAKEMAKE_PROFILE=str(tmp_path / "cluster"),
    )
    assert done.returncode == 0, done.stderr
    out = tmp_path / "results"
    for lost in (out / "manifest.json", *out.rglob(".lotlife-files.json")):
        lost.unlink()
    assert len(lotlife.read("plans", out)) == 24 + 36
    done = build(tmp_path, paths[0])
    assert done.returncode == 0, done.stderr
    assert len(json.loads((out / "manifest.json").read_text())["studies"]) == 2
    assert "studies/other/" in (out / "report/index.html").read_text()


def test_data_on_another_file_system(study, tmp_path):
    memory = Path("/dev/shm")
    if not memory.is_dir() or memory.stat().st_dev == tmp_path.stat().st_dev:
        pytest.skip("there is no second file system")
    with tempfile.TemporaryDirectory(dir=memory) as elsewhere:
        (tmp_path / "results").mkdir()
        (tmp_path / "results/data").symlink_to(elsewhere)
        assert build(tmp_path, study()).returncode == 0
        assert [file.name for file in Path(elsewhere).rglob("*.*")] == ["part-00000.parquet"]


def test_only_a_failed_audit_exits_with_1(checkout, tmp_path):
    config = shutil.copytree(checkout / "config", tmp_path / "config")
    study = config / "studies/geetha.yaml"
    ledger = config / "papers/geetha.yaml"
    ledger.write_text(ledger.read_text().partition("differences:")[0] + "differences: []\n")
    done = build(tmp_path, study)
    assert (done.returncode, "the audit of geetha failed" in done.stderr) == (1, True)
    assert not (tmp_path / "results/built/geetha.json").exists()
    assert build(tmp_path, study, "--", "--no-such-option").returncode == 2


@pytest.mark.parametrize("status", [0, 1])
def test_squeue_is_asked_only_where_sacct_does_not_work(status, tmp_path, monkeypatch):
    (tmp_path / "sacct").write_text(f"#!/bin/sh\nexit {status}\n")
    (tmp_path / "sacct").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert ("squeue" in slurm_options()) == bool(status)
