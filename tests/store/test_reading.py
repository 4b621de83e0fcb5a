import hashlib
import json
import shutil
from collections import Counter

import duckdb
import pandas as pd
import polars
import pyarrow.dataset as ds
import pyarrow.parquet as pq
import pytest

import lotlife
from lotlife.store.parts import write_part
from lotlife.studies.loading import load_study
from lotlife.studies.shards import blocks
from lotlife.tables.arrow import solved_batch


@pytest.mark.filterwarnings("ignore:.*deprecated")  # pandas 3, of fastparquet
def test_pandas_duckdb_and_polars_read_every_table_alike(built):
    parts = [
        part
        for entry in json.loads((built / "manifest.json").read_text())["studies"].values()
        for part in entry["parts"]
    ]
    for part in parts:
        assert hashlib.sha256((built / part["path"]).read_bytes()).hexdigest() == part["sha256"]
    for table, rows in pd.DataFrame(parts).groupby("table")["rows"].sum().items():
        frame = pd.read_parquet(built / "data" / table)
        assert len(frame) == rows
        files = f"{built}/data/{table}/*/*.parquet"
        fast = [
            pd.read_parquet(str(file), engine="fastparquet")
            for file in sorted(built.glob(f"data/{table}/*/*.parquet"))
        ]
        for other in (
            duckdb.sql(f"from '{files}'").df(),
            polars.read_parquet(files).to_pandas(),
            pd.concat(fast, ignore_index=True),
            lotlife.read(table, built),
        ):
            for name, values in frame.items():
                assert other[name].isna().equals(values.isna()), (table, name)
                assert other[name].dropna().tolist() == values.dropna().tolist(), (table, name)


def test_only_encodings_that_spark_reads_are_used(built):
    for file in built.glob("data/*/*/*.parquet"):
        for column in pq.read_metadata(file).to_dict()["row_groups"][0]["columns"]:
            assert set(column["encodings"]) <= {"PLAIN", "RLE", "RLE_DICTIONARY"}


@pytest.mark.spark
def test_spark_reads_every_table_alike(built):
    from pyspark.sql import SparkSession

    builder = SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false")
    builder = builder.config("spark.driver.host", "127.0.0.1")
    with builder.config("spark.driver.bindAddress", "127.0.0.1").getOrCreate() as spark:
        for table in built.glob("data/*"):
            rows = spark.read.parquet(f"{table}/*").collect()
            expected = (tuple(row.values()) for row in pq.read_table(table).to_pylist())
            assert Counter(map(tuple, rows)) == Counter(expected), table.name


@pytest.mark.parametrize(
    "filters",
    [
        {"n": [3, 17], "life": "mean"},
        {"n": None},
        {"status": ["ok", "no_mean"], "shape_2": [None, 1.0], "c": 2},
        {"consumer_risk": None, "study": "sentinel"},
        {"distribution": "nothing"},
        {"c": []},
    ],
)
def test_filters_agree_with_filtering_the_whole(built, filters):
    every = pq.read_table(built / "data/plans").to_pylist()
    wanted = {name: x if isinstance(x, list) else [x] for name, x in filters.items()}
    expected = [row for row in every if all(row[name] in wanted[name] for name in wanted)]
    found = lotlife.read("plans", built, **filters)
    assert found.astype(object).where(found.notna(), None).to_dict("records") == expected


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


def test_nan_means_null_and_no_columns_still_count_the_rows(built):
    found = lotlife.read("plans", built, [], shape_1=float("nan"))
    assert found.shape == (pd.read_parquet(built / "data/plans")["shape_1"].isna().sum(), 0)


def test_a_first_release_folder_is_read_without_its_manifest(checkout, tmp_path):
    copy = shutil.copytree(checkout / "tests/store/format-1", tmp_path / "copy")
    expected = lotlife.read("plans", copy)
    entry = json.loads((copy / "manifest.json").read_text())["studies"]["kept"]
    (copy / "manifest.json").unlink()
    task = copy / ".lotlife/tasks/kept_0"
    task.mkdir(parents=True)
    order = {"study": entry["definition"], "packages": entry["packages"]}
    for name, content in {"order": order, "shard-0": entry["parts"], "published": "key"}.items():
        (task / f"{name}.json").write_text(json.dumps(content))
    assert lotlife.read("plans", copy).equals(expected)
