import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import lotlife

# The cap is on what may be added once everything is imported, since threads reserve a lot.
CAPPED = """
import os; os.environ["ARROW_DEFAULT_MEMORY_POOL"] = "system"  # Arrow's own reserves a gigabyte
import resource, sys, pandas, pyarrow as pa, lotlife.api.fit
from lotlife.cli.main import main
pa.set_cpu_count(1), pa.set_io_thread_count(1)
held = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (held + 10**9,) * 2)
main()
"""


def repeated(rows, length, kind):
    return pa.DictionaryArray.from_arrays(np.zeros(rows, np.int32), pa.array(["x" * length], kind))


def write_bomb(how, path):
    remarks, options = repeated(10**6, 3000, pa.string()), {"store_schema": False}
    if how == "in lists":
        remarks = pa.ListArray.from_arrays([0, len(remarks)], remarks)
    if how in ("as pandas does", "by prefixes"):
        remarks = pa.chunked_array([pa.array(["x" * 10**6] * 20, pa.large_string())] * 150)
        options = {"dictionary_pagesize_limit": 10**7}
    if how == "by prefixes":
        options = {"use_dictionary": False, "column_encoding": {"remarks": "DELTA_BYTE_ARRAY"}}
    table = pa.table({"hours": np.ones(len(remarks)), "remarks": remarks})
    pq.write_table(table, path, compression="zstd", **options)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux holds a process to such a cap")
@pytest.mark.parametrize("how", ["plainly", "in lists", "as pandas does", "by prefixes"])
def test_a_small_file_of_three_gigabytes_of_text_is_refused(how, tmp_path):
    write_bomb(how, path := tmp_path / "lot.parquet")
    assert path.stat().st_size < 10**6
    done = subprocess.run(
        [sys.executable, "-c", CAPPED, "fit", path], capture_output=True, text=True
    )
    assert done.returncode == 2
    assert done.stderr.startswith(f"lotlife: {path}: unpacks to more than the limit of 100 MB")


@pytest.mark.parametrize("encoding", ["PLAIN", "DELTA_BYTE_ARRAY", "DELTA_LENGTH_BYTE_ARRAY"])
@pytest.mark.parametrize("kind", [pa.string(), pa.large_string(), pa.string_view()])
def test_text_is_read_in_any_encoding(encoding, kind, tmp_path):
    status = pa.array(["failed", "survived", "failed"], kind)
    table = pa.table({"hours": [10, 30, 20], "status": status, "remarks": pa.nulls(3, kind)})
    options = {"use_dictionary": False, "column_encoding": {"status": encoding}}
    pq.write_table(table, tmp_path / "lot.parquet", **options)
    assert lotlife.fit(tmp_path / "lot.parquet", "exponential")[0].scale == pytest.approx(30)


@pytest.mark.parametrize(
    "damage",
    [
        lambda notes: json.dumps(notes)[:-9],
        lambda notes: "{}",
        lambda notes: "[1]",
        lambda notes: json.dumps(notes | {"columns": [{}]}),
        lambda notes: json.dumps(notes | {"index_columns": [{"kind": "?"}]}),
    ],
)
def test_damaged_notes_of_pandas_get_one_message(damage, run, tmp_path):
    table = pa.Table.from_pandas(pd.DataFrame({"hours": [1.0, 2, 3]}))
    notes = damage(json.loads(table.schema.metadata[b"pandas"]))
    pq.write_table(table.replace_schema_metadata({"pandas": notes}), tmp_path / "lot.parquet")
    assert run("fit -d weibull", tmp_path / "lot.parquet").refuses("lot.parquet: damaged")


@pytest.mark.parametrize("nested", [["a", "b"], {"make": "a", "slot": 1}])
def test_nested_text_in_several_row_groups_is_left_out(nested, tmp_path):
    table = pa.table({"hours": [100, 200, 300, 400], "tags": [nested] * 4})
    pq.write_table(table, tmp_path / "lot.parquet", row_group_size=2)
    assert lotlife.fit(tmp_path / "lot.parquet", "exponential")[0].scale == pytest.approx(250)


def test_text_that_is_not_utf_8_gets_one_message(run, tmp_path):
    frame = pd.DataFrame({"hours": [1.0, 2], "status": ["failed", "suspended"]})
    raw = frame.to_parquet(compression=None).replace(b"suspended", b"susp\xe9nded")
    (tmp_path / "lot.parquet").write_bytes(raw)
    assert run("fit -d exponential", tmp_path / "lot.parquet").refuses("lot.parquet: ")
