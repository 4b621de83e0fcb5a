"""Builds on machines, and in folders, that are not as they should be."""

import json
import os
import shutil
import subprocess

import pytest

import lotlife
from lotlife.pipeline.slurm import slurm_options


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


def test_only_a_failed_audit_exits_with_1_and_it_names_the_cell(
    checkout, tmp_path, run, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    ledger = shutil.copytree(checkout / "config", tmp_path / "config") / "papers/geetha.yaml"
    ledger.write_text(ledger.read_text().replace("geetha-2-080", "geetha-2-001"))
    done = run("build geetha")
    assert done.status == 1
    assert all(
        x in done.err for x in ("the audit of geetha failed", "geetha-2-080", "geetha-2-001")
    )
    assert not (tmp_path / "results/built/geetha.json").exists()
    assert run("build geetha -- --no-such-option").status == 2


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    """Stand-ins for sacct, by its exit status, and for scontrol. None leaves one out."""

    def cluster(sacct, age):
        scripts = {"sacct": f"exit {sacct}", "scontrol": f"echo 'MinJobAge    = {age} sec'"}
        for (name, script), given in zip(scripts.items(), (sacct, age), strict=True):
            if given is not None:
                (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
                (tmp_path / name).chmod(0o755)
        monkeypatch.setenv("PATH", str(tmp_path))

    return cluster


@pytest.mark.parametrize(("sacct", "age"), [(1, 0), (1, None), (1, 14), (None, 2)])
def test_a_cluster_whose_jobs_cannot_be_followed_is_refused(sacct, age, cluster):
    cluster(sacct, age)
    with pytest.raises(lotlife.InputError, match="never see its jobs end"):
        slurm_options()


@pytest.mark.parametrize(("sacct", "age"), [(0, 2), (1, 300), (1, 60), (None, 0), (None, None)])
def test_squeue_is_asked_only_where_sacct_does_not_work(sacct, age, cluster, capsys):
    cluster(sacct, age)
    assert ("squeue" in slurm_options()) == (sacct != 0)
    assert ("may miss" in capsys.readouterr().err) == (age == 60)
