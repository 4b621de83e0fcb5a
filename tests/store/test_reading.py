import hashlib
import json
import shutil

import duckdb
import pandas as pd
import pyarrow.dataset as ds
import pyarrow.parquet as pq
import pytest

import lotlife
from lotlife.store.parts import write_part
from lotlife.studies.loading import load_study
from lotlife.studies.shards import blocks
from lotlife.tables.arrow import solved_batch


def test_pandas_and_duckdb_read_every_table_whole(built):
    parts = [
        part
        for entry in json.loads((built / "manifest.json").read_text())["studies"].values()
        for part in entry["parts"]
    ]
    for part in parts:
        assert hashlib.sha256((built / part["path"]).read_bytes()).hexdigest() == part["sha256"]
    for table, rows in pd.DataFrame(parts).groupby("table")["rows"].sum().items():
        frame = pd.read_parquet(built / "data" / table)
        assert (
            len(frame) == len(duckdb.sql(f"from '{built}/data/{table}/**/*.parquet'").df()) == rows
        )


def test_stored_rows_are_those_compiled_in_memory(built, checkout):
    for name, table in lotlife.compile_study(checkout / "config/studies/sentinel.yaml").items():
        assert pq.read_table(built / "data" / name / "sentinel").equals(table)


def test_filters(built):
    every = pd.read_parquet(built / "data/plans")
    found = lotlife.read("plans", results=built, c=2, study=["rao", "geetha"], shape_2=None)
    pd.testing.assert_frame_equal(
        found,
        every.query("c == 2 and study in ['rao', 'geetha']")
        .reset_index(drop=True)
        .astype({"n": int}),
    )


@pytest.mark.parametrize(
    ("table", "filters", "message"),
    [
        ("plan", {}, "did you mean 'plans'"),
        ("plans", {"confidense": 0.9}, "did you mean 'confidence'"),
        ("plans", {"c": "two"}, "holds int64"),
        ("plans", {"c": 0.5}, "holds int64"),
    ],
)
def test_refusals(built, table, filters, message):
    with pytest.raises(lotlife.InputError, match=message):
        lotlife.read(table, built, **filters)


def test_a_filter_on_shape_skips_nearly_all_row_groups(study, tmp_path):
    shapes = [{"name": "weibull", "shape": {"beta": {"from": 1, "to": 40}}}]
    loaded = load_study(
        study(
            distributions=shapes,
            c={"from": 0, "to": 25},
            time_ratio={"from": 0.001, "to": 1, "step": 0.001},
        )
    )
    write_part(tmp_path / "part", "plans", "part", map(solved_batch, blocks(loaded, "plans")))
    (file,) = ds.dataset(tmp_path / "part").get_fragments()
    assert file.num_row_groups == 20
    assert len(file.split_by_row_group(ds.field("shape_1") == 7)) == 1


def test_results_of_format_1_open_whole(checkout):
    folder = checkout / "tests/store/format-1"
    entry = json.loads((folder / "manifest.json").read_text())["studies"]["kept"]
    now = lotlife.compile_study(folder / "kept.yaml")
    for part in entry["parts"]:
        stored = lotlife.read(part["table"], folder)
        assert len(stored) == part["rows"]
        pd.testing.assert_frame_equal(
            now[part["table"]].to_pandas()[stored.columns], stored, rtol=1e-11
        )


def test_a_missing_part_is_no_empty_answer(checkout, tmp_path):
    copy = shutil.copytree(checkout / "tests/store/format-1", tmp_path / "copy")
    shutil.rmtree(copy / "data/plans")
    with pytest.raises(lotlife.InputError, match="missing or damaged"):
        lotlife.read("plans", copy)


def test_a_newer_format_is_refused(tmp_path):
    (tmp_path / "manifest.json").write_text('{"format_version": 2}')
    with pytest.raises(lotlife.InputError, match="newer lotlife"):
        lotlife.read("plans", tmp_path)
