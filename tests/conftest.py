import gc
import json
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pytest
import typer.main
import yaml
from hypothesis import settings

from lotlife.cli.main import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=150
)
settings.load_profile("seeded")

# Typer builds every command's flags anew for each call, which takes longer than most answers.
typer.main.get_command = cache(typer.main.get_command)

os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
# Hundreds of processes are started. None should compile the source again, spin BLAS threads, or
# ask the system for memory a page at a time.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("MALLOC_TOP_PAD_", str(2**24))
gc.set_threshold(100_000)

SMALL_STUDY = {
    "distributions": [{"name": "weibull", "shape": {"beta": [1, 2]}}],
    "confidence": [0.9, 0.95],
    "c": [0, 1, 2],
    "time_ratio": [0.5, 1, 1.5],
    "formats": [],
}


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """One more than there are cores, since a build spends a quarter of its time waiting."""
    return min(os.cpu_count() + 1, 12)


def pytest_collection_modifyitems(items):
    """The longest files go first, so that no worker is left alone with one at the end."""
    first = "test_building.py", "test_workflow.py", "test_manuscript.py", "test_surroundings.py"
    items.sort(key=lambda item: item.path.name not in first)


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def text(self):
        return " ".join(self.out.split())

    def refuses(self, *fragments):
        assert self.status == 2, self
        assert len(self.err.strip().splitlines()) == 1, self.err
        for fragment in fragments:
            assert fragment in self.err
        return True


@pytest.fixture(scope="session")
def checkout():
    return Path(__file__).parents[1]


@pytest.fixture
def run(monkeypatch, capfd):
    """The command, in this process. A string argument is split at spaces; a path or list is not."""

    def run(*arguments):
        words = []
        for each in arguments:
            words += (
                each.split()
                if isinstance(each, str)
                else each
                if isinstance(each, list)
                else [str(each)]
            )
        monkeypatch.setattr(sys, "argv", ["lotlife", *words])
        capfd.readouterr()
        with pytest.raises(SystemExit) as exit:
            main()
        return Outcome(exit.value.code or 0, *capfd.readouterr())

    return run


@pytest.fixture
def study(tmp_path):
    """Writes a small study, with any keys changed."""

    def study(name="small", **changes):
        path = tmp_path / f"{name}.yaml"
        path.write_text(yaml.safe_dump(SMALL_STUDY | changes, allow_unicode=True, sort_keys=False))
        return path

    return study


def _built_once(tmp_path_factory, name, *studies):
    """For all workers. Gives the folder, and what the command said."""
    fcntl = pytest.importorskip("fcntl")
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / name
    folder.mkdir(exist_ok=True)
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        for study in studies:
            (folder / study).write_text(yaml.safe_dump(SMALL_STUDY, sort_keys=False))
        command = ["lotlife", "build", *studies]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return folder / "results", done.stdout


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The default build. Tests must not change it."""
    results, said = _built_once(tmp_path_factory, "default build")
    assert "3,776 match" in said
    return results


@pytest.fixture(scope="session")
def _small_build(tmp_path_factory):
    return _built_once(tmp_path_factory, "small build", "small.yaml")[0]


@pytest.fixture
def small_results(_small_build, tmp_path):
    """A folder of this test's own, in which the small study has been built."""
    return shutil.copytree(_small_build, tmp_path / "results")


class InThisProcess:
    def run(self, function, *arguments):
        return function(*arguments)


@pytest.fixture
def site_at():
    """A client of the site that shows these results. It computes in this process."""
    from lotlife.web.server import application
    from lotlife.web.site import Site

    def site_at(results):
        app = application(Site(results, InThisProcess()), 8105)
        app.config["SERVER_NAME"] = "127.0.0.1:8105"
        return app.test_client()

    return site_at
