import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
import yaml
from hypothesis import settings

from lotlife.cli.main import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=150
)
settings.load_profile("seeded")

os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"

SMALL_STUDY = {
    "distributions": [{"name": "weibull", "shape": {"beta": [1, 2]}}],
    "confidence": [0.9, 0.95],
    "c": [0, 1, 2],
    "time_ratio": [0.5, 1, 1.5],
    "formats": [],
}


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


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The default build, made once for all workers. Tests must not change it."""
    fcntl = pytest.importorskip("fcntl")
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "default build"
    folder.mkdir(exist_ok=True)
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        done = subprocess.run(["lotlife", "build"], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "3,776 match" in done.stdout
    return folder / "results"


class InThisProcess:
    def run(self, function, *arguments):
        return function(*arguments)


@pytest.fixture
def site_at():
    """A client of the site that shows these results. It computes here, unless given workers."""
    from lotlife.web.server import application
    from lotlife.web.site import Site

    def site_at(results, workers=None):
        app = application(Site(results, workers or InThisProcess()), 8105)
        app.config["SERVER_NAME"] = "127.0.0.1:8105"
        return app.test_client()

    return site_at
