import os
import resource
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np
import yaml

import lotlife
from lotlife.kernels import compile
from lotlife.kernels.threads import ordered_map
from lotlife.plans.single_search import critical_memo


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


MANY = "import lotlife; print(lotlife.accept_probability(2, 0, [0.5] * 1000).mean())"


def python(code, cache, **options):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    return subprocess.check_output([sys.executable, "-c", code], env=environment, **options)


def test_a_cache_that_others_can_write_is_not_used(tmp_path):
    shared = tmp_path / f"lotlife-{os.getuid()}"
    shared.mkdir()
    shared.chmod(0o777)
    assert float(python(MANY, tmp_path)) == 0.25
    assert not list(shared.iterdir())


def test_a_cache_that_is_full_or_damaged_is_no_reason_to_fail(tmp_path):
    def full():
        resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))

    assert float(python(MANY, tmp_path, preexec_fn=full)) == 0.25
    python(MANY, tmp_path)
    for pattern, length in (("*.nbi", 0), ("*.nbc", 100)):
        (file,) = tmp_path.rglob(pattern)
        file.write_bytes(file.read_bytes()[:length])
        assert float(python(MANY, tmp_path)) == 0.25
        assert file.stat().st_size > 100  # and it has healed


def test_processes_that_start_together_compile_a_kernel_once(tmp_path):
    code = MANY + (
        "; from lotlife.kernels.compile import _compiled"
        "; print(sum(each.stats.cache_misses.total() for each in _compiled.values()))"
    )
    with ThreadPoolExecutor() as pool:
        said = list(pool.map(lambda _: python(code, tmp_path).split(), range(3)))
    assert sorted(said) == [[b"0.25", b"0"], [b"0.25", b"0"], [b"0.25", b"1"]]


def test_one_plan_needs_no_compiler(tmp_path):
    code = (
        "import sys, lotlife; plan = lotlife.plan('weibull', shape={'beta': 2}, specified=1000, "
        "test_time=500, confidence=0.9, c=2); print(plan.n, 'numba' in sys.modules)"
    )
    assert python(code, tmp_path).split() == [b"29", b"False"]


def test_a_program_may_fork_after_using_lotlife():
    code = (
        "import multiprocessing, lotlife; lotlife.accept_probability(2, 0, [0.5] * 100_000); "
        "print(multiprocessing.get_start_method(allow_none=True)); "
        "import numba; print(numba.np.ufunc.parallel._is_initialized)"
    )
    assert subprocess.check_output([sys.executable, "-c", code]).split() == [b"None", b"False"]


def test_kernels_give_the_same_bits_interpreted_and_compiled(monkeypatch, checkout):
    study = yaml.safe_load((checkout / "config/studies/sentinel.yaml").read_text())
    extremes = {"confidence": [1e-9, 0.5, 1 - 1e-12], "c": [0, 1, 40, 300], "producer_risk": 1e-9}
    lots = {"tables": "finite_lot_plans", "distributions": "exponential", "lot_size": [9, 500]}
    studies = study, study | extremes | {"tables": "plans"}, study | lots
    monkeypatch.setattr(compile, "_MOST_INTERPRETED_CELLS", 0)
    compiled = [*map(lotlife.compile_study, studies)]
    monkeypatch.setattr(compile, "_compiled", {})
    monkeypatch.setattr(compile, "_MOST_INTERPRETED_CELLS", 10**9)
    monkeypatch.setattr(compile, "_interpreting_seconds", 10**9)
    critical_memo.cache_clear()
    assert [*map(lotlife.compile_study, studies)] == compiled
