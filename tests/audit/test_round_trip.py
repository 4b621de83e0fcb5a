"""Every table that the default build prints is read back, and an error planted in it is found."""

import csv
import io
import random
import re
from decimal import Decimal

import pytest

from lotlife.tables.register import TABLES

STUDIES = (
    *("suresh", "rao", "sriramachandran", "geetha", "vijayaraghavan", "schemes", "mil_std_105"),
    *("success_run", "ltpd", "mtbf", "accelerated", "sequential"),
)
NUMBER = re.compile(r"\d+(?:\.\d+)?")


def misprinted(cell):
    """Three units more in its last place, or a number in place of a dash."""

    def changed(found):
        number = Decimal(found[0])
        return f"{number + Decimal(3).scaleb(number.as_tuple().exponent):f}"

    return NUMBER.sub(changed, cell.replace("--", "–").replace("–", "1"), count=1)


def plant(rows, chance):
    """In one of these (line, cells). The last column always holds a result."""
    line, cells = chance.choice([row for row in rows if NUMBER.search(row[1][-1])] or rows[-1:])
    cells[-1] = misprinted(cells[-1])
    return line, len(cells)


def planted_csv(text, chance):
    rows = [*csv.reader(io.StringIO(text))]
    filled = [row for row in enumerate(rows, 1) if len(row[1]) > 1 and row[1][0]]
    body = filled[1:]  # after the side's headings
    place = plant(body, chance)
    csv.writer(out := io.StringIO()).writerows(rows)
    return out.getvalue(), [place]


def planted_markup(text, chance, start, end, mark):
    lines, places, body = text.split("\n"), [], None
    for number, line in enumerate(lines, 1):
        if line.startswith(start):
            body = []
        elif body is not None and re.match(end, line):
            places.append(plant(body, chance))
            cells = dict(body)[places[-1][0]]
            lines[places[-1][0] - 1] = (
                "|".join(["", *cells, ""]) if mark == "|" else "&".join(cells)
            )
            body = None
        elif body is not None and mark in line:
            body.append((number, line.strip("|").split(mark)))
    return "\n".join(lines), places


def test_these_are_all_the_studies_that_print(built):
    printing = {each.parent.name for each in built.glob("report/studies/*/tables.md")}
    assert printing == set(STUDIES)


@pytest.mark.parametrize("suffix", ["csv", "md", "tex"])
@pytest.mark.parametrize("name", STUDIES)
def test_only_the_planted_error_is_found(name, suffix, built, run, tmp_path):
    chance = random.Random(name + suffix)
    files = sorted((built / "report/studies" / name).rglob(f"table*.{suffix}"))
    assert files
    for file in files:
        text = file.read_text("utf-8-sig")
        if suffix == "csv":
            text, places = planted_csv(text, chance)
        elif suffix == "md":
            text, places = planted_markup(text, chance, "| ---", "$", "|")
        else:
            text, places = planted_markup(text, chance, r"\endfoot", r"\\end{longtable", "&")
        (path := tmp_path / file.name).write_text(text, "utf-8")
        outcome = run("audit", path, "--study", name, "--json")
        found = outcome.json
        assert [(x["row"], x["column"]) for x in found["differences"]] == places, file
        assert (outcome.status, found["warnings"], found["notes"]) == (1, [], []), file


def test_a_whole_booklet_is_sound(built, run):
    outcome = run("audit", built / "report/studies/schemes/tables.tex", "--study schemes")
    assert outcome.status == 0
    assert re.search(r"In all \d+ tables, 0 of [\d,]+ cells differ", outcome.text)


def test_long_names_stay_side_by_side_and_are_read_back(study, run, tmp_path):
    laws = [
        {"name": "exponentiated_inverse_rayleigh", "shape": {"alpha": 2, "beta": 1}},
        {"name": "generalized_exponential", "shape": {"alpha": 2}},
    ]
    path = study(distributions=laws, tables=["compared_distributions"], formats=["latex"])
    assert run("build", path, "--out", tmp_path / "out").status == 0
    printed = tmp_path / "out/report/studies/small/tables.tex"
    assert printed.read_text("utf-8").count(r"\begin{longtable}") == 1
    found = run("audit", printed, "--study", path, "--json").json
    assert (found["cells"], found["differing"]) == (36, 0)


EVERY_AXIS = """
distributions: [{name: weibull, shape: {beta: 2}}]
confidence: 0.9
c: [0, 1]
c1: 0
c2: 2
i: [1, 2]
group_size: 3
lot_size: 100
submissions: 2
extensions: 1
time_ratio: [0.5, 1]
life_ratio: [4, 6]
p: [0.05, 0.1]
reliability: [0.8, 0.9]
good_reliability: 0.99
n: [10, 20]
test_time: 100
prior_a: 5
prior_b: 1
fit: [10, 100]
activation_energy: [0.5, 0.7]
use_temperature: 55C
test_temperature: [85C, 125C]
code_letter: [H, J]
aql_percent: [1.0, 1.5]
stage_size: 5
formats: [markdown]
"""


def test_whatever_a_study_can_tabulate_is_audited(run, tmp_path):
    (study := tmp_path / "every.yaml").write_text(f"{EVERY_AXIS}tables: [{', '.join(TABLES)}]")
    assert run("build", study, "--out", tmp_path / "out").status == 0
    text = (tmp_path / "out/report/studies/every/tables.md").read_text("utf-8")
    text, places = planted_markup(text, random.Random(1), "| ---", "$", "|")
    (tmp_path / "tables.md").write_text(text, "utf-8")
    found = run("audit", tmp_path / "tables.md", "--study", study, "--json").json
    assert {each["table"] for each in found["tables"]} == set(TABLES)
    assert [(x["row"], x["column"]) for x in found["differences"]] == places
