import openpyxl
import pandas as pd
import pytest
from scipy import optimize, stats

SURESH = {
    "distributions": [{"name": "generalized_exponential", "shape": {"alpha": 2}}],
    "life": "scale",
}
SRI = {
    "distributions": [{"name": "exponentiated_inverse_rayleigh", "shape": {"alpha": 2, "beta": 1}}],
    "life": "scale",
}


@pytest.fixture
def wide(checkout):
    """A paper's table as pasted: a title, a spanning header, and P* once in each block."""
    cells = pd.read_csv(checkout / "config/papers/printed.csv", dtype=str)

    def wide(paper, number, title="Table"):
        ours = cells.query("paper == @paper and table == @number")
        is_oc = ours.life_ratio.notna().any()
        stub, across = (
            (["confidence", "c", "time_ratio"], "life_ratio")
            if is_oc
            else (["confidence", "c"], "time_ratio")
        )
        heads = ["P*", "c", "t/σ0", "n"] if is_oc else ["P*", "c"]
        rows = [
            [title],
            [],
            [*heads, "σ/σ0" if is_oc else "t/σ0"],
            [""] * len(heads) + [*ours[across].dropna().unique()],
        ]
        last = None
        for (confidence, *rest), line in ours.groupby(stub, sort=False):
            values = line.sort_values("quantity", kind="stable").printed
            rows.append([confidence if confidence != last else "", *rest, *values])
            last = confidence
        return rows

    return wide


def saved(rows, path):
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(
                [float(x) if x.replace(".", "").isdigit() else x or None for x in row]
            )
        book.save(path)
    else:
        mark = {".csv": ",", ".tsv": "\t", ".txt": ";"}[path.suffix]
        text = "\n".join(mark.join(row) for row in rows)
        path.write_text(text.replace(".", ",") if mark == ";" else text)
    return path


@pytest.mark.parametrize("name", ["t.csv", "t.tsv", "t.txt", "t.xlsx"])
@pytest.mark.parametrize(
    ("paper", "number", "keys", "differing", "unsafe", "slip"),
    [
        ("suresh", "1", SURESH, 0, 0, None),
        ("suresh", "2", SURESH | {"model": "poisson"}, 396, 0, ("off_by_one", 396)),
        ("suresh", "3", SURESH, 0, 0, None),
        ("suresh", "4", SURESH, 8, 0, None),
        ("sriramachandran", "1", SRI, 10, 10, None),
        ("sriramachandran", "3", SRI, 0, 0, None),
        ("sriramachandran", "5", SRI, 352, 0, ("shapes", 348)),
    ],
)
def test_the_papers_tables(
    paper, number, keys, differing, unsafe, slip, name, wide, study, tmp_path, run
):
    outcome = run(
        "audit", saved(wide(paper, number), tmp_path / name), "--study", study(**keys), "--json"
    )
    found = outcome.json
    assert (outcome.status, found["differing"], found["unsafe"]) == (
        differing > 0,
        differing,
        unsafe,
    )
    assert slip == (found["slip"] and (found["slip"]["kind"], found["slip"]["matching"]))


def long_table(path, life=1.0, risk=None, poisson=False):
    """Exponential plans by SciPy: n, or with a `risk` the minimum ratio."""
    lines = [f"P*,c,time ratio,{'min_life_ratio' if risk else 'n'}"]
    for c in range(4):
        for ratio in (0.1, 0.3, 0.7):
            p = stats.expon.cdf(ratio * life)
            n = next(
                n
                for n in range(c + 1, 999)
                if (stats.poisson(n * p) if poisson else stats.binom(n, p)).cdf(c) <= 0.1
            )
            value = n
            if risk:
                p = optimize.brentq(lambda p, n=n, c=c: stats.binom.sf(c, n, p) - risk, 0, 1)
                value = f"{ratio / stats.expon.ppf(p):.2f}"
            lines.append(f"90%,{c},{ratio},{value}")
    path.write_text("\n".join(lines))
    return path


@pytest.mark.parametrize(
    ("made", "words"),
    [
        ({}, "Every cell is sound"),
        ({"risk": 0.05}, "Every cell is sound"),
        ({"poisson": True}, "Poisson model in place of the binomial"),
        ({"life": stats.expon.median()}, "to be the median, not the mean"),
        ({"risk": 0.1}, "producer's risk of 0.1, not 0.05"),
    ],
)
def test_the_usual_slips(made, words, study, tmp_path, run):
    assert (
        words
        in run(
            "audit",
            long_table(tmp_path / "t.csv", **made),
            "--study",
            study(distributions=["exponential"]),
        ).text
    )


def test_the_title_chooses_among_the_studys_settings(wide, tmp_path, run):
    path = saved(wide("suresh", "2"), tmp_path / "t.tsv")
    assert run("audit", path, "--study suresh").refuses("--shape")
    saved(wide("suresh", "2", "Table 2: α = 2, Poisson approximation"), path)
    assert "n is off by one: one too large" in run("audit", path, "--study suresh").text


def test_p_star_may_stand_anywhere_in_its_block_and_blanks_may_be_lost(wide, study, tmp_path, run):
    rows = wide("sriramachandran", "1")
    for start in range(4, len(rows), 11):
        rows[start][0], rows[start + 5][0] = "", rows[start][0]
    for variant in (rows, [[cell for cell in row if cell] for row in rows]):
        found = run(
            "audit", saved(variant, tmp_path / "t.tsv"), "--study", study(**SRI), "--json"
        ).json
        assert (found["cells"], found["differing"]) == (352, 10)


def test_the_errata_page_and_an_unreadable_cell(wide, study, tmp_path, run):
    rows, page = wide("sriramachandran", "1"), tmp_path / "errata.html"
    outcome = run("audit", saved(rows, tmp_path / "t.csv"), "--study", study(**SRI), "--html", page)
    assert (
        outcome.out.count("UNSAFE")
        == page.read_text().count('class="differs erratum unsafe"')
        == 10
    )
    rows[7][4] = "l2"
    assert run("audit", saved(rows, tmp_path / "t.csv"), "--study", study(**SRI)).refuses(
        "row 8", "'l2'"
    )


def test_our_own_tables_pass(built, run):
    for number in (1, 2, 3, 4):
        assert (
            run("audit", built / f"report/studies/rao/csv/table-{number}.csv", "--study rao").status
            == 0
        )


@pytest.mark.parametrize(
    "text",
    [
        "P*,c,0.5,1\n0.9,0,12,3\n,1,21,6\n0.95,0,16,4\n,1,25,7",
        "P*,c,0.5,1\n0.9,0,12,3\n0.95,1,21,6\n,0,16,4\n,1,25,7",  # a label beside the block before
        "P*,c,0.5,1\n0.9,0,12,3\n0.95,1,21,6\n0.99,0,16,4\n,1,25,7",  # and one too many
        "P*;c;0.5;1\n0,9;0;12;3\n;1;21;6\n0,95;0;16;4\n;1;25;7",
        "c,0.5,1\nP* = 0.90\n0,12,3\n1,21,6\nP* = 0.95\n0,16,4\n1,25,7",
        "β,c,d=0.5,d=1\n0.10,0,12,3\n,1,21,6\n0.05,0,16,4\n,1,25,7",
        "P*,t/μ0,c=0,c=1\n90,0.5,12,21\n,1,3,6\n95,0.5,16,25\n,1,4,7",
        ",,P*\nc,t/μ0,0.90,0.95\n0,0.5,12,16\n,1,3,4\n1,0.5,21,25\n,1,6,7",
        "P*,c,0.5\n0.9,0,12\n,1,21\n0.95,0,16\n,1,25\nP*,c,1\n0.9,0,3\n,1,6\n0.95,0,4\n,1,7",
    ],
)
def test_other_layouts_of_one_table(text, study, tmp_path, run):
    claim = study(distributions=[{"name": "weibull", "shape": {"beta": 2}}])
    (tmp_path / "t.csv").write_text(text)
    found = run("audit", tmp_path / "t.csv", "--study", claim, "--json").json
    assert (found["cells"], found["differing"]) == (8, 0)
    (tmp_path / "t.csv").write_text(text.replace("25", "25.1"))
    assert run("audit", tmp_path / "t.csv", "--study", claim, "--json").json["differing"] == 1


def test_nothing_goes_unchecked_in_silence(study, tmp_path, run):
    path, claim = (
        tmp_path / "t.csv",
        study(distributions=[{"name": "weibull", "shape": {"beta": 2}}]),
    )
    path.write_text("P*,c,0.5,1\n0.9,0,12,3\n,1*,21,6\n")
    assert run("audit", path, "--study", claim).refuses("row 3", "'1*'")
    path.write_text("Poisson plans for β = 3\nP*,c,t/mu0,n,cost\n0.9,0,0.5,12,2\n")
    text = run("audit", path, "--study", claim).text
    assert "not checked: 'cost'" in text
    assert "title says beta = 3 and poisson" in text


@pytest.mark.parametrize(
    ("title", "across", "said"),
    [
        ("Lognormal; B10 life", "t/μ0", "lognormal and B10 life"),
        ("Sizes for a producer's risk of 0.10", "t/μ0", "producer's risk 0.10"),
        ("Exponentiated Weibull; median life", "t/μ0", "exponentiated Weibull and median life"),
        ("Sample sizes", "Hours", "'Hours'"),
        ("Sample sizes by AQL", "", "'AQL'"),
        ("Weibull; mean life; producer's risk 5 %", "time ratio", None),
    ],
)
def test_a_table_that_means_something_else_is_not_called_sound(title, across, said, run, tmp_path):
    (tmp_path / "t.csv").write_text(f"{title}\nP*,c,{across}\n,,0.5,1.0\n0.90,0,12,3\n,1,21,6\n")
    (tmp_path / "s.yaml").write_text("distributions: [{name: weibull, shape: {beta: 2}}]")
    asked = "audit", tmp_path / "t.csv", "--study", tmp_path / "s.yaml"
    warnings = run(*asked, "--json").json["warnings"]
    assert warnings == [] if said is None else said in warnings[0]
    assert ("Every cell is sound" in run(*asked).out) == (said is None)
