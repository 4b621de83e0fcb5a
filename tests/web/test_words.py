"""What the pages take, and what they say."""

import html
import re
from pathlib import Path

import pytest

from lotlife.documents.page_words import without_flags
from lotlife.web.situations import FINISHED_TEST, SITUATIONS

MTBF = "/plan?situation=mtbf&confidence=90&c=0&"


@pytest.fixture
def client(tmp_path, site_at):
    return site_at(tmp_path)


def said(answer):
    """Without the command, which alone may name flags."""
    text = re.sub(r"(?s)<head>.*</head>|<pre.*?</pre>|<[^>]*>", " ", answer.text)
    return " ".join(html.unescape(text).split())


@pytest.mark.parametrize("situation", [*SITUATIONS.values(), FINISHED_TEST], ids=lambda x: x.title)
def test_each_situation_has_an_example_and_a_place_in_the_manual(situation, client):
    assert client.get(situation.address).status_code == 200
    example = client.get(situation.example)
    assert (example.status_code, 'class="lead"' in example.text) == (200, True)
    assert "--" not in said(example)
    address, _, anchor = situation.manual.partition("#")
    assert f'id="{anchor}"' in client.get(address).text


def test_every_link_within_the_manual_leads_somewhere(client, checkout):
    names = ["README.md", *(f"docs/{x.name}" for x in (checkout / "docs").glob("*.md"))]
    pages = {name: client.get(f"/manual/{name}").text.partition("<article")[2] for name in names}
    for name, text in pages.items():
        for target, anchor in re.findall(r'href="(?!http)([^"#]*)#?([^"]*)"', text):
            other = (checkout / name).parent / (target or Path(name).name)
            assert f'id="{anchor}' in pages[other.resolve().relative_to(checkout).as_posix()], (
                name,
                anchor,
            )
    assert client.get("/manual/pyproject.toml").status_code == 404
    assert client.get("/manual/docs/../pyproject.toml").status_code == 404


@pytest.mark.parametrize(
    ("typed", "shown"),
    [  # −ln 0.1 = 2.302585
        ("mtbf=10,000&mtbf_unit=h", "23,026 h of total test time"),
        ("mtbf=10 000 h&mtbf_unit=d", "23,026 h of total"),
        ("mtbf=2&mtbf_unit=y", "4.61 y of total"),
        ("mtbf=10.000&mtbf_unit=h", "10.000 could mean 10 or 10,000"),
        ("mtbf=1,5&mtbf_unit=h", "write decimals with a point"),
        ("failure_rate=100&failure_rate_unit=FIT", "23,025,851 h"),
        ("failure_rate=1e-7&failure_rate_unit=/h", "23,025,851 h"),
        ("failure_rate=0.01&failure_rate_unit=%25/kh", "23,025,851 h"),
        ("failure_rate=100", "choose the unit of this failure rate"),
    ],
)
def test_numbers_are_taken_as_people_type_them(typed, shown, client):
    assert shown in said(client.get(MTBF + typed))


@pytest.mark.parametrize(
    ("address", "shown"),
    [
        (
            "/verdict?total_time=5,400&failure_times=1,200 2,500",
            "2 failures in a total time of 5400",
        ),
        ("/verdict?total_time=5400&failure_times=120,2300", "2 failures in"),
        ("/verdict?total_time=5400&failure_times=1,200", "could be one time or several"),
        (
            "/verdict?n=22&failures=0&confidence=90",
            "The reliability is at least 0.90062, with 90 %",
        ),
        (MTBF + "mtbf=9&producer_risk=1", "To pass 99 % of the time"),
        (MTBF + "mtbf=9&producer_risk=0.5", "could mean 0.5% or 50%"),
    ],
)
def test_lists_and_small_percentages(address, shown, client):
    assert shown in said(client.get(address))


def test_a_rate_of_many_failures_an_hour_is_queried(run):
    assert (
        "If you meant FIT, write 100FIT"
        in run("plan --failure-rate 100 --confidence 0.6 -c 0").text
    )


def test_units_and_a_time_together_lead_to_what_they_show(client):
    refused = client.get(
        "/plan?situation=htol&failure_rate=100FIT&confidence=60&n=231&test_time=1000h"
    )
    assert "lotlife decide" not in said(refused) and "--" not in said(refused)
    address = html.unescape(re.search(r'href="(/verdict\?.*?)#', refused.text)[1])
    assert "at most 3,966.7 FIT" in said(client.get(address))  # −ln 0.4 / 231,000 h


def test_no_sentence_of_the_library_keeps_its_flags(checkout):
    folders = "answers", "api", "verdict", "records", "plans", "design", "fitting"
    for file in (
        x for folder in folders for x in (checkout / "src/lotlife" / folder).rglob("*.py")
    ):
        source = re.sub(r'(?s)""".*?"""', "", file.read_text("utf-8"))
        for flag in re.findall(r"(?<![\w-])--[a-z][a-z-]*[a-z]\b(?!-)", source):
            assert "--" not in without_flags(f"Give {flag}."), file
    assert without_flags("'a --by b' isn't --n; don't give -c.") == (
        "'a --by b' isn't “Number of units”; don't give “Failures allowed”."
    )


def test_studies_go_by_their_titles(built, site_at):
    assert '<option value="rao">Rao, Ghitany and Kantam' in site_at(built).get("/tables").text
