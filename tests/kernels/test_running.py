import os
import subprocess
import sys

import numba
import numpy as np

import lotlife
from lotlife.kernels.threads import ordered_map


def test_threads_do_not_change_results():
    p = np.random.default_rng(0).uniform(1e-4, 0.99, 100_000)
    every = lotlife.sample_size(p, 3, 0.9)
    before = numba.get_num_threads()
    numba.set_num_threads(1)
    try:
        assert (lotlife.sample_size(p, 3, 0.9) == every).all()
    finally:
        numba.set_num_threads(before)


def test_a_map_works_only_a_little_ahead():
    started = []
    results = ordered_map(lambda k: started.append(k) or k, range(10_000))
    assert next(results) == 0
    results.close()
    assert len(started) <= 2 * numba.get_num_threads() + 1


def test_a_cache_that_others_can_write_is_not_used(tmp_path):
    shared = tmp_path / f"lotlife-{os.getuid()}"
    shared.mkdir()
    shared.chmod(0o777)
    code = "import lotlife; print(lotlife.accept_probability(2, 0, 0.5))"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    assert float(subprocess.check_output([sys.executable, "-c", code], env=environment)) == 0.25
    assert not list(shared.iterdir())
