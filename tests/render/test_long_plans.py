"""A plan of many steps is measured, not guessed, before it is printed."""

import lotlife
from lotlife.render import browsing, summary
from lotlife.render.site import render_site, render_study
from lotlife.store.results import Results

STUDY = """
tables: sequential_run_two_point
confidence: [0.8, 0.9, 0.95]
reliability: [0.5, 0.51]
good_reliability: 0.6
formats: [markdown]
"""


def test_limits_count_every_number_of_a_boundary(run, tmp_path, monkeypatch):
    (tmp_path / "long.yaml").write_text(STUDY)
    assert run("build", tmp_path / "long.yaml", "--out", tmp_path / "out").status == 0
    results, folder = Results(tmp_path / "out"), tmp_path / "out/report/studies/long"
    stored = lotlife.read("sequential_run_two_point", results.root)
    steps = [
        len(set(zip(plan.accept.split(), plan.reject.split(), strict=True)))
        for plan in stored.itertuples()
    ]
    assert min(steps) > 100

    monkeypatch.setattr(browsing, "MOST_CELLS", 3 * 2 * max(steps))
    chosen = browsing.select(results, {"view": "sequential_run_two_point_boundaries"})
    assert min(steps) < len(chosen.table(chosen.rows()).rows) <= 2 * max(steps)

    cells = len(steps) + 3 * sum(steps)
    for limit, is_printed in ((cells, True), (cells - 1, False)):
        monkeypatch.setattr(summary, "MAX_PRINTED_CELLS", limit)
        render_study(results, "long")
        render_site(results)
        assert (folder / "tables.md").exists() == is_printed
        assert (">Summary<" in (results.report / "index.html").read_text()) != is_printed
