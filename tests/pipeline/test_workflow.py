"""The workflow as others build on it: the stable target, modules, dry runs and plain Snakemake."""

import hashlib
import json
import os
import shutil
import signal
import subprocess
import time

import pytest

import lotlife
from lotlife.pipeline.preparing import prepare

HOST = """
import lotlife

rule everything:
    input: "total.txt"

module lotlife_tables:
    snakefile: lotlife.SNAKEFILE
    config: {"studies": ["small.yaml"], "out": "results", "mine": 1}

use rule * from lotlife_tables as lotlife_*

rule total:
    input: "results/built/small.json"
    output: "total.txt"
    shell: "grep rows {input} > {output}; echo ran >> runs.txt"
"""


def snakemake(folder, *words):
    return subprocess.run(["snakemake", "-c2", *words], cwd=folder, capture_output=True, text=True)


@pytest.fixture
def build(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *words: run("build small.yaml", *words)


def test_a_hosts_rule_runs_when_the_data_change_and_only_then(study, tmp_path):
    (tmp_path / "Snakefile").write_text(HOST)

    def runs(**changes):
        study(**changes)
        done = snakemake(tmp_path)
        assert done.returncode == 0, done.stderr
        return len((tmp_path / "runs.txt").read_text().split()), done.stderr

    count, said = runs()
    assert (count, "wildcards: study=small, shard=0" in said) == (1, True)
    assert '"rows": 36' in (tmp_path / "total.txt").read_text()
    assert runs(title="Only the title")[0] == 1
    assert runs(c=[0, 1])[0] == 2
    assert '"rows": 24' in (tmp_path / "total.txt").read_text()
    (part,) = json.loads((tmp_path / "results/built/small.json").read_text())["parts"]
    (tmp_path / "results" / part["path"]).unlink()
    runs(c=[0, 1])
    content = (tmp_path / "results" / part["path"]).read_bytes()
    assert hashlib.sha256(content).hexdigest() == part["sha256"]


def test_a_dry_run_loses_nothing_and_the_target_follows_the_data_alone(
    study, tmp_path, small_results, build
):
    target = small_results / "built/small.json"
    before = target.read_bytes(), target.stat().st_mtime_ns
    study(c=7)
    assert "rule solve" in build("-- --dry-run").out
    study()
    assert build().out.startswith("Up to date")
    study(title="New words")
    next(tmp_path.glob("results/data/plans/small/*")).unlink()
    assert build().status == 0
    assert "New words" in (tmp_path / "results/report/index.html").read_text()
    assert (target.read_bytes(), target.stat().st_mtime_ns) == before


def test_a_config_file_names_studies_beside_it(checkout, tmp_path):
    words = "-n", "--configfile", "config/config.yaml", "--config", f"out={tmp_path}", "theirs=1"
    done = snakemake(checkout, *words)
    assert (done.returncode, "study=geetha" in done.stdout) == (0, True)


def test_plain_snakemake_resumes_after_a_kill_and_refuses_bad_input(study, tmp_path):
    path = study(c={"from": 0, "to": 25}, time_ratio={"from": 0.001, "to": 3, "step": 0.001})
    words = "-s", lotlife.SNAKEFILE, "--config", f"studies={path}"
    process = subprocess.Popen(
        ["snakemake", "-c2", *words], cwd=tmp_path, start_new_session=True, stderr=subprocess.PIPE
    )
    while not list(tmp_path.glob("results/.lotlife/logs/solve*")):
        assert process.poll() is None
        time.sleep(0.01)
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    assert snakemake(tmp_path, *words).returncode == 0
    assert len(lotlife.read("plans", tmp_path / "results", c=3, columns="n")) == 4 * 3000
    assert "Nothing to be done" in snakemake(tmp_path, *words).stderr
    study(confidence=95)
    refused = snakemake(tmp_path, *words)
    assert (refused.returncode, refused.stderr.count("lotlife:")) == (2, 1)
    assert "Traceback" not in refused.stderr


def test_results_of_the_first_release_mix_with_new_ones_and_rebuild(
    checkout, study, tmp_path, run, build
):
    kept = checkout / "tests/store/format-1"
    out = shutil.copytree(kept, tmp_path / "results")
    old = lotlife.read("plans", kept)
    study()
    assert build().status == 0
    assert len(lotlife.read("plans", out)) == len(old) + 36
    assert lotlife.read("plans", out, study="kept").equals(old)
    assert run("build", kept / "kept.yaml", "--out", out).status == 0
    assert run("drift", out, "--against", kept, "--study kept").status == 0


@pytest.fixture
def needs(checkout, tmp_path):
    def needs(path):
        prepared = prepare([path], tmp_path / "out", checkout / "config")
        prepared.lock.close()
        return prepared.request.studies[path.stem]

    return needs


def test_resources_follow_the_distribution_and_the_report(study, needs):
    def minutes(**distribution):
        jobs = needs(study(distributions=[distribution], c=0, time_ratio=1)).shards
        return sum(job.minutes for job in jobs)

    many = {"from": 1, "to": 3, "step": 0.001}
    typed = minutes(name="mine", scipy="exponweib", shape={"a": many, "c": [1, 2]})
    assert typed > 3 * minutes(name="weibull", shape={"beta": many})
    small = needs(study(formats=["pdf"])).render
    large = needs(study(formats=["pdf"], c={"from": 0, "to": 4999})).render
    assert small.mem_mb < large.mem_mb <= 1024
    assert small.minutes < large.minutes


def test_a_retry_asks_for_more(study, build):
    study()
    said = build("-- --dry-run --attempt 2").out
    assert "mem_mb=1200" in said
    assert "runtime=20" in said


@pytest.mark.parametrize(
    ("right", "wrong", "said"),
    [('"out": "results"', '"out": "./results"', "write out as"), ('["small.yaml"]', "[]", "empty")],
)
def test_a_module_that_could_go_stale_or_astray_is_refused(right, wrong, said, study, tmp_path):
    study()
    (tmp_path / "Snakefile").write_text(HOST.replace(right, wrong))
    done = snakemake(tmp_path, "-n")
    assert (done.returncode, said in done.stderr) == (2, True)
