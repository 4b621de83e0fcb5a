import json
import shutil

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from lotlife.drift import comparing as drift


@pytest.fixture
def copy(built, tmp_path):
    return shutil.copytree(
        built, tmp_path / "now", ignore=shutil.ignore_patterns("report", ".lotlife")
    )


def edit(folder, change, part="plans/rao"):
    path = folder / "data" / part / "part-00000.parquet"
    table = pq.read_table(path)
    pq.write_table(pa.Table.from_pylist(change(table.to_pylist()), table.schema), path)


def setting(column, change):
    def apply(rows):
        rows[5][column] = change(rows[5][column])
        return rows

    return apply


def test_the_default_build_agrees_with_the_committed_baseline(built, checkout, run):
    outcome = run("drift", built, "--json")
    assert outcome.status == 0, outcome.out
    assert outcome.json["compared"] > 70_000
    assert sum(file.stat().st_size for file in (checkout / "results/baseline").rglob("*")) < 2e6


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (setting("n", lambda n: n + 1), "n: 2 -> 3"),
        (setting("consumer_risk", lambda x: x * (1 + 1e-8)), "relative change 1e-08"),
        (setting("min_life_ratio", lambda x: None), "-> None"),
        (setting("p", lambda x: float("nan")), "-> nan"),
        (setting("status", lambda x: "no_mean"), "ok -> no_mean"),
        (lambda rows: rows[:5] + rows[6:], "1 cell missing, 0 extra"),
        (lambda rows: [*rows, rows[5]], "0 cells missing, 1 extra"),
    ],
)
def test_one_change_is_caught_and_named(change, words, built, copy, run):
    edit(copy, change)
    outcome = run("drift", copy, "--against", built, "--study rao")
    assert outcome.status == 1
    assert words in outcome.out
    assert "confidence=0.75, c=0, time_ratio=1.204" in outcome.out


def test_order_and_last_bits_are_no_drift_in_any_number_of_buckets(built, copy, run, monkeypatch):
    monkeypatch.setattr(drift, "_BATCH_ROWS", 500)
    monkeypatch.setattr(drift, "_BUCKET_ROWS", 900)
    edit(copy, lambda rows: setting("p_accept", lambda x: x * (1 + 1e-14))(rows[::-1]), "oc/rao")
    arguments = "drift", copy, "--against", built, "--study rao --json"
    assert run(*arguments).json["passed"]
    edit(copy, setting("n", lambda n: n + 1), "oc/rao")
    assert [run(*arguments).json[key] for key in ("moved", "missing", "extra")] == [1, 0, 0]


def test_missing_damaged_and_empty_results_fail(built, copy, tmp_path, run):
    (copy / "data/oc/rao/part-00000.parquet").write_bytes(b"PAR1")
    shutil.rmtree(copy / "data/plans/geetha")
    found = run("drift", copy, "--against", built, "--json").json
    assert (found["passed"], found["missing"], len(found["problems"])) == (False, 126, 1)
    (tmp_path / "empty").mkdir()
    assert run("drift", tmp_path / "empty", "--against", tmp_path / "empty").status == 1
    assert run("drift", tmp_path / "none").refuses("no such folder")


def test_package_versions_are_named(built, copy, run):
    manifest = json.loads((copy / "manifest.json").read_text())
    manifest["studies"]["rao"]["packages"]["scipy"] = "9.9"
    (copy / "manifest.json").write_text(json.dumps(manifest))
    assert "-> 9.9" in run("drift", copy, "--against", built, "--study rao").out


def test_only_update_changes_the_baseline(built, copy, run):
    edit(copy, setting("n", lambda n: n + 1))
    (copy / "data/plans/rao/notes.txt").write_text("mine")
    assert run("drift", built, "--against", copy).status == 1
    assert run("drift", built, "--against", copy).status == 1
    assert run("drift", copy, "--against", copy.parent / "new", "--update").refuses(
        "changed since it was built"
    )
    assert run("drift", built, "--against", copy, "--update").status == 0
    assert run("drift", built, "--against", copy).status == 0
    assert (copy / "data/plans/rao/notes.txt").exists()
