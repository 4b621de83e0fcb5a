import subprocess
import sys
import tomllib
from importlib import metadata

import pytest
import yaml

import lotlife


def test_the_conda_environment_and_the_pins_follow_pyproject(checkout):
    project = tomllib.loads((checkout / "pyproject.toml").read_text())["project"]
    python, *conda, pip, from_pip = yaml.safe_load((checkout / "environment.yml").read_text())[
        "dependencies"
    ]
    assert (python, pip) == (f"python{project['requires-python']}", "pip")
    assert sorted(conda + from_pip["pip"][:-1]) == sorted(project["dependencies"])
    for_jobs = yaml.safe_load((checkout / "workflow/envs/lotlife.yaml").read_text())["dependencies"]
    left_out = {each.partition(">")[0] for each in conda if each not in for_jobs}
    assert left_out == {"flask", "markdown-it-py", "rich", "snakemake", "typer"}
    assert for_jobs[-1]["pip"] == from_pip["pip"][:-1]
    pinned = {
        line.partition("==")[0] for line in (checkout / "constraints.txt").read_text().split("\n")
    }
    extras = [each for group in project["optional-dependencies"].values() for each in group]
    assert {each.partition(">")[0] for each in project["dependencies"] + extras} <= pinned
    assert lotlife.__version__ == project["version"] == metadata.version("lotlife")


def test_every_public_name_is_there_and_documented(checkout):
    for name in lotlife.__all__:
        assert getattr(lotlife, name).__doc__
        assert name in (checkout / "docs/library.md").read_text()


@pytest.mark.parametrize(
    "command", ["", "plan", "oc", "fit", "decide", "build", "drift", "audit", "serve"]
)
def test_help_imports_nothing_heavy(command):
    arguments = [sys.executable, "-X", "importtime", "-m", "lotlife", *command.split(), "--help"]
    done = subprocess.run(arguments, capture_output=True, text=True, check=True)
    assert "Usage" in done.stdout
    assert "numpy" not in done.stderr
