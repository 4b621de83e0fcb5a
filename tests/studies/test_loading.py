import pytest
from hypothesis import given
from hypothesis import strategies as st

import lotlife
from lotlife.studies.loading import load_study
from lotlife.studies.shards import blocks, shards

GOOD = """\
distributions:
  - name: weibull
    shape: {beta: 2}
confidence: [0.9, 0.95]
c: {from: 0, to: 2}
time_ratio: [0.001, 0.5]
"""
BOMB = "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1]\n" + "".join(
    f"a{k}: &a{k} [{', '.join([f'*a{k - 1}'] * 9)}]\n" for k in range(1, 12)
)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "confidence",
            "confidense",
            "line 4: confidense: unknown key 'confidense'; did you mean 'confidence'?",
        ),
        (
            "weibull",
            "wiebull",
            "line 2: distributions[1].name: unknown distribution 'wiebull'; did you mean "
            "'weibull'?",
        ),
        ("shape:", "shap:", "did you mean 'shape'?"),
        ("    shape: {beta: 2}\n", "", "needs a value for the shape beta"),
        ("beta: 2", "alpha: 2", "unknown shape of weibull 'alpha'"),
        ("beta: 2", "beta: [1, -2]", "line 3: distributions[1].shape.beta: shape beta must be"),
        ("{beta: 2}", "2", "line 3"),
        (
            "0.95",
            "95",
            "line 4: confidence: each value must be above 0 and below 1, not 95 (for a percentage",
        ),
        ("[0.9, 0.95]", "[]", "is empty"),
        ("0.95", "90%", "0.9 more than once"),
        ("from: 0, to: 2", "from: 3, to: 2", "reversed"),
        ("to: 2", "to: 2, step: 0", "step must be above 0"),
        ("to: 2", "to: 2, step: 0.5", "whole number"),
        ("to: 2", "too: 2", "did you mean 'to'?"),
        ("0.5]", ".nan]", "'.nan' is not a finite number"),
        ("0.5]", "1e999]", "too large"),
        ("0.5]", "true]", "not a finite number"),
        ("0.5]", "[0.5]]", "expected a number"),
        (
            "c: {",
            "confidence: 0.8\nc: {",
            "line 5: the key 'confidence' is repeated (first on line 4)",
        ),
        ("0.5]", "0.5", "broken YAML"),
        ("confidence", BOMB + "confidence", "once aliases are expanded"),
        ("[0.9, 0.95]", "&a [*a]", "unknown alias"),
        ("[0.9, 0.95]", "[" * 50 + "]" * 50, "nested"),
        ("[0.9, 0.95]", "!!python/object/apply:os.getcwd []", "not allowed"),
        ("[0.001, 0.5]", "{from: 1e-9, to: 1e9, step: 1e-9}", "the limit is 10,000,000,000"),
        ("[0.001, 0.5]", "{from: 1, to: 1e8}", "the limit for an axis"),
        ("c: {", "life: B200\nc: {", "below 100"),
        ("c: {", "tables: [oc]\nc: {", "life_ratio is missing"),
        ("c: {", "paper: nobody\nc: {", "unknown paper"),
        (
            "confidence",
            "  - {name: weibull, shape: {beta: [1, 2]}}\nconfidence",
            "weibull beta=2 is listed more than once",
        ),
        (GOOD, "", "is empty"),
        (GOOD, "- 1", "key: value"),
        (GOOD, GOOD + "---\n" + GOOD, "second YAML document"),
        (GOOD, "#" * 1_000_001, "larger than the limit"),
    ],
    ids=lambda value: value[:25],
)
def test_a_bad_file_gets_one_message_and_nothing_is_written(old, new, message, tmp_path, run):
    path = tmp_path / "bad.yaml"
    path.write_text(GOOD.replace(old, new))
    assert run("build", path, "--out", tmp_path / "out").refuses(str(path), message)
    assert not (tmp_path / "out").exists()


def test_two_studies_of_one_name_and_a_missing_file(tmp_path, run):
    (tmp_path / "other").mkdir()
    paths = tmp_path / "a.yaml", tmp_path / "other" / "A.yml"
    for path in paths:
        path.write_text(GOOD)
    assert run("build", *paths, "--out", tmp_path / "out").refuses("two studies are named")
    assert run("build", tmp_path / "b.yaml", "--out", tmp_path / "out").refuses("No such file")


@pytest.mark.parametrize(
    "content",
    [
        GOOD.replace("0.001", "1e-3").replace("0.95", "95%").encode(),
        GOOD.replace("\n", "\r\n").encode("utf-8-sig"),
        GOOD.encode("utf-16"),
        (
            "---\n" + GOOD.replace("{from: 0, to: 2}", "[&zero 0, {from: 1, to: '2'}]") + "...\n"
        ).encode(),
    ],
)
def test_ordinary_variants_just_work(content, tmp_path):
    (tmp_path / "é è").mkdir()
    plain, variant = tmp_path / "s.yaml", tmp_path / "é è" / "s.yaml"
    plain.write_text(GOOD)
    variant.write_bytes(content)
    assert load_study(variant) == load_study(plain)


def test_an_aql_is_a_percentage_with_or_without_its_sign(study):
    assert load_study(study(tables="mil_std_105", aql_percent=["1%", 2.5])).axes["aql_percent"] == [
        1,
        2.5,
    ]


def test_ranges_step_in_decimal(study):
    axes = load_study(study(time_ratio={"from": 0.1, "to": 0.7, "step": 0.1})).axes
    assert axes["time_ratio"] == [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]


@given(at=st.integers(0, len(GOOD) - 1), text=st.text("{}[]:,-&*!?#|>'\"% \n\t0.e\0é", max_size=3))
def test_a_mangled_file_loads_or_is_refused(tmp_path_factory, at, text):
    path = tmp_path_factory.getbasetemp() / "mangled.yaml"
    path.write_text(GOOD[:at] + text + GOOD[at + 1 :])
    try:
        assert load_study(path).cells("plans") > 0
    except lotlife.InputError as error:
        assert str(error).startswith(str(path))
        assert "\n" not in str(error)


def test_a_small_study_is_one_job_and_the_atlas_several_even_ones(study, checkout):
    assert len(shards(load_study(study(tables=["plans", "oc"], life_ratio=2)))) == 1
    atlas = load_study(checkout / "config/studies/atlas.yaml")
    rows = [piece.rows for shard in shards(atlas) for piece in shard.pieces]
    assert sum(rows) == sum(block.rows for block in blocks(atlas, "plans")) >= 20_000_000
    assert len(rows) > 1
    assert max(rows) < 1.05 * min(rows)
