"""Tables of other schemes, laid out as papers print them and computed by SciPy."""

from itertools import count, product

import pytest
from scipy import optimize, special, stats

LEVELS, TIMES, RATIOS = (0.25, 0.1), (0.5, 1.0), (2, 4, 6)
WEIBULL = "distributions: [{name: weibull, shape: {beta: 2}}]\n"


def failing(time, ratio=1):
    return stats.weibull_min(2).cdf(time * special.gamma(1.5) / ratio)


def least(accepts, risk, start=1):
    return next(size for size in count(start) if accepts(size) <= risk)


def single_size(risk, c, p):
    return least(lambda n: stats.binom.cdf(c, n, p), risk, c + 1)


def two_point(risk, time, ratio):
    for c in count():
        n = single_size(risk, c, failing(time))
        if (passing := stats.binom.cdf(c, n, failing(time, ratio))) >= 0.95:
            return n, c, passing


@pytest.fixture
def audit(run, tmp_path):
    def audit(lines, *flags, study=WEIBULL, name="table.csv"):
        text = (x if isinstance(x, str) else ",".join(map(str, x)) for x in lines)
        (tmp_path / name).write_text("\n".join(text), "utf-8")
        (tmp_path / "paper.yaml").write_text(study, "utf-8")
        return run("audit", tmp_path / name, "--study", tmp_path / "paper.yaml", *flags)

    return audit


def counts(outcome):
    assert outcome.status != 2, outcome.err
    return tuple(outcome.json[key] for key in ("table", "cells", "differing"))


def group_counts(title, in_total=False):
    def groups(risk, r, c, time):
        if in_total:
            return least(lambda g: stats.binom.cdf(c, g * r, failing(time)), risk)
        return least(lambda g: stats.binom.cdf(c, r, failing(time)) ** g, risk)

    lines = [title, ",,,a", ["β", "r", "c", *TIMES]]
    for risk, (r, c) in product(LEVELS, ((2, 0), (3, 1), (5, 2))):
        lines.append([risk, r, c, *(groups(risk, r, c, time) for time in TIMES)])
    return lines


@pytest.mark.parametrize(
    ("title", "more", "flags"),
    [
        ("Table 1. Minimum number of groups for the proposed plan", "", ""),
        ("Table 1", "tables: [group_plans]", ""),
        ("Table 1", "", "--table group_plans"),
    ],
)
def test_group_counts_are_known_by_the_title_the_study_or_the_flag(title, more, flags, audit):
    found = audit(group_counts(title), "--json", flags, study=WEIBULL + more)
    assert counts(found) == ("group_plans", 12, 0)


def test_groups_that_share_one_acceptance_number(audit):
    lines = group_counts("Number of groups, by the total number of failures", in_total=True)
    assert counts(audit(lines, "--json")) == ("group_total_plans", 12, 0)


def test_a_two_risk_plan_that_misses_a_risk_gets_the_real_one(audit):
    lines = ["P*,time_ratio,life_ratio,n,c", "0.9,0.5,2,12,0"]
    outcome = audit(lines, "--json")
    n, c, _ = two_point(0.1, 0.5, 2)
    assert (n, c) == (50, 5)
    assert [(x["quantity"], x["computed"]) for x in outcome.json["differences"]] == [
        ("n", n),
        ("c", c),
    ]
    real = outcome.json["differences"][0]["real_producer_risk"]
    assert real == pytest.approx(stats.binom.sf(0, 12, failing(0.5, 2)))
    assert "UNSAFE: passes the good lot 55.4 % of the time" in audit(lines).text


def test_a_plan_that_keeps_its_risks_is_not_called_wrong(audit, tmp_path):
    n = single_size(0.1, 6, failing(0.5))
    passing = stats.binom.cdf(6, n, failing(0.5, 2))
    lines = ["P*,time_ratio,life_ratio,n,c,L(p1)", f"0.9,0.5,2,{n},6,{passing:.4f}"]
    found = audit(lines, "--json").json
    assert [x["finding"] for x in found["differences"]] == ["not_smallest"] * 2
    assert (found["unsafe"], found["not_smallest"]) == (0, 2)
    page = tmp_path / "errata.html"
    assert "meets its risks, but is not the smallest" in audit(lines, "--html", page).text
    assert "The plan meets its risks, but is not the smallest." in page.read_text("utf-8")


def two_risk_rows(cell):
    for risk, ratio in product(LEVELS, RATIOS):
        plans = (two_point(risk, time, ratio) for time in TIMES)
        yield [risk if ratio == 2 else "", ratio, *(x for plan in plans for x in cell(*plan))]


def test_several_headings_under_each_time_ratio(audit):
    rows = [*two_risk_rows(lambda n, c, passing: (n, c, f"{passing:.4f}"))]
    header = ["β,μ/μ0,a = 0.5,,,a = 1.0,,", ",,n,c,L(p),n,c,L(p)"]
    assert counts(audit([*header, *rows], "--json")) == ("two_point", 36, 0)
    rows[4][7] = "0.9001"
    (found,) = audit([*header, *rows], "--json").json["differences"]
    assert (found["row"], found["column"], found["quantity"]) == (7, 8, "p_accept")


@pytest.mark.parametrize(
    ("title", "cell"),
    [("Plans n(c)", "{}({})"), ("Plans", "{} ({})"), ("Plans (c; n)", '"({1}, {0})"')],
)
def test_paired_cells(title, cell, audit):
    rows = [*two_risk_rows(lambda n, c, _: [cell.format(n, c)])]
    header = [title, "β,μ/μ0,t/μ0", ",,0.5,1.0"]
    assert counts(audit([*header, *rows], "--json")) == ("two_point", 24, 0)


def test_poisson_sizes_in_parentheses(audit):
    def cell(risk, c, time):
        p = failing(time)
        poisson = least(lambda n: stats.poisson.cdf(c, n * p), risk, c + 1)
        return f"{single_size(risk, c, p)}({poisson})"

    lines = ["Sample sizes (Poisson in parentheses)", "P*,c,0.5,1.0"]
    lines += [[0.9, c, *(cell(0.1, c, time) for time in TIMES)] for c in range(3)]
    assert counts(audit(lines, "--json")) == ("plans", 12, 0)
    assert counts(audit(lines[1:], "--json")) == ("plans", 12, 0)


def test_latex_as_authors_write_it(audit):
    rows = [*two_risk_rows(lambda n, c, passing: (n, c, f"${passing:.4f}$"))]
    for row in rows[::3]:
        row[0] = rf"\multirow{{3}}{{*}}{{{row[0]}}}"
    rows[1][2] -= 1
    lines = [
        r"Some text, with 5\% and an $a & b$. % \begin{tabular}{c}",
        r"\begin{table}[ht]\centering",
        r"\caption{Plan parameters for the Weibull distribution with $\beta=2$}\label{t:1}",
        r"\begin{tabular}{|c|c|*{6}{p{1cm}|}} \hline",
        r"& & \multicolumn{3}{c|}{$a=0.5$} & \multicolumn{3}{c|}{$a=1.0$} \\ \cline{3-8}",
        r"\makecell{Consumer's\\risk} &"
        r"\begin{tabular}[c]{@{}c@{}}$\frac{\mu}{\mu_0}$\\\end{tabular}"
        r"& $n$ & $c$ & $L(p_1)$ & $n$ & $c$ & $L(p_1)$ \\ \hline",
        *(" & ".join(map(str, row)) + r" \\" for row in rows),
        r"\hline \end{tabular} \end{table}",
    ]
    outcome = audit(lines, "--json", name="paper.tex")
    assert counts(outcome) == ("two_point", 36, 1)
    size = outcome.json["differences"][0]
    assert (size["row"], size["column"], size["finding"]) == (8, 3, "misses_a_risk")


def chain_accepts(n, i, p):
    none, one = stats.binom.pmf([0, 1], n, p)
    return none + one * none**i


def chain_size(i, time):
    return least(lambda n: chain_accepts(n, i, failing(time)), 0.1)


def test_a_chain_plans_sizes_oc_and_minimum_ratios(audit):
    def ratio(i, time):
        def excess(ratio):
            return chain_accepts(chain_size(i, time), i, failing(time, ratio)) - 0.95

        return f"{optimize.brentq(excess, 1, 99):.3f}"

    header = "P*,i,0.5,1.0"
    sizes = [[0.9, i, *(chain_size(i, time) for time in TIMES)] for i in (1, 2, 3)]
    found = audit(["Sample sizes of the chain sampling plan", header, *sizes], "--json")
    assert counts(found) == ("chain_plans", 6, 0)
    ratios = [[0.9, i, *(ratio(i, time) for time in TIMES)] for i in (1, 2, 3)]
    found = audit(["Minimum mean ratios of ChSP-1", header, *ratios], "--json")
    assert (*counts(found), found.json["quantities"]) == ("chain_plans", 6, 0, ["min_life_ratio"])
    lines = ["OC values of the chain plan with i = 2", ",,,μ/μ0", ["P*", "t/μ0", "n", *RATIOS]]
    for time in TIMES:
        n = chain_size(2, time)
        lines.append(
            [0.9, time, n, *(f"{chain_accepts(n, 2, failing(time, x)):.5f}" for x in RATIOS)]
        )
    assert counts(audit(lines, "--json")) == ("chain_oc", 8, 0)


def test_ltpd_and_success_run_tables_need_no_distribution(audit):
    lines = ["LTPD sampling plans for a confidence of P* = 0.9", ",LTPD (%)", "c,20,10,5"]
    lines += [[c, *(single_size(0.1, c, p) for p in (0.2, 0.1, 0.05))] for c in range(3)]
    assert counts(audit(lines, "--json", study="tables: [ltpd]")) == ("ltpd", 9, 0)
    lines = ["Success run", ",,Reliability", "Confidence,Failures,90%,95%"]
    lines += [["95%", c, *(single_size(0.05, c, p) for p in (0.1, 0.05))] for c in range(3)]
    assert counts(audit(lines, "--json")) == ("success_run", 6, 0)


def test_a_total_time_that_is_too_short_is_unsafe(audit):
    lines = ["Total test time in MTBFs", ",Confidence", "Failures,0.8,0.9"]
    lines += [[c, *(f"{stats.chi2.ppf(x, 2 * c + 2) / 2:.3f}" for x in (0.8, 0.9))] for c in (0, 1)]
    assert counts(audit(lines, "--json"))[1:] == (4, 0)
    lines[-1][-1] = "3.000"
    (found,) = audit(lines, "--json").json["differences"]
    assert (found["unsafe"], found["real_confidence"]) == (
        True,
        pytest.approx(stats.poisson.sf(1, 3)),
    )


def test_distributions_side_by_side(audit):
    study = "distributions: [exponential, {name: weibull, shape: {beta: 2}}]"
    lines = ["P* = 0.9", "c,t/μ0,Exponential,Weibull"]
    for c, time in product((0, 1), TIMES):
        chances = stats.expon.cdf(time), failing(time)
        lines.append([c, time, *(single_size(0.1, c, p) for p in chances)])
    assert counts(audit(lines, "--json", study=study))[1:] == (8, 0)


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        (["Neutrosophic plans", "P*,c,0.5,1", "0.9,0,12,3"], "'neutrosophic'"),
        (["Skip-lot plans", "P*,c,0.5,1", "0.9,0,12,3"], "'skip lot'"),
        (["Double chain plans", "P*,c,0.5,1", "0.9,0,12,3"], "no plan that combines"),
        (["P*,c,f,0.5,1", "0.9,0,0.25,12,3"], "column 3"),
        (["Model,AIC,BIC", "Weibull,12.5,13.1"], "no table of a kind that lotlife knows"),
        (["Chain plans", "P*,c,0.5,1", "0.9,0,12,3"], "fit no chain table"),
    ],
)
def test_a_kind_that_we_do_not_know_is_refused(lines, said, audit):
    assert audit(lines).refuses("table.csv", said)


def test_the_numbers_alone_never_make_it_another_scheme(audit):
    lines = group_counts("Table 1. Sample sizes of the single plan")
    assert audit(lines).refuses("fit no single table")


def test_the_errata_page_names_the_risk_that_is_missed(audit, tmp_path):
    lines = ["P*,time_ratio,life_ratio,n,c", "0.9,0.5,2,12,0", "0.9,0.5,6,20,1"]
    audit(lines, "--html", tmp_path / "errata.html")
    page = " ".join((tmp_path / "errata.html").read_text("utf-8").split())
    assert "n = 12 passes the good lot 55.4 % of the time. Use <b>50" in page
    assert "n = 20 gives 89.4 % confidence. Use <b>21" in page


def passing(n, c, ratio=1):
    return stats.binom.cdf(c, n, failing(0.5, ratio))


@pytest.mark.parametrize(
    ("headings", "value", "quantity"),
    [
        ("Pa(p2)", lambda n, c, ratio: passing(n, c), "consumer_risk"),
        ("L(p2)", passing, "p_accept"),
        ("Consumer's risk", lambda n, c, ratio: passing(n, c), "consumer_risk"),
        ("Producer's risk", lambda *plan: 1 - passing(*plan), "p_reject"),
    ],
)
def test_a_real_risk_beside_the_nominal_one(headings, value, quantity, audit):
    lines = [f"β,μ/μ0,a,n,c,{headings}"]
    for risk, ratio in product(LEVELS, RATIOS):
        n, c, _ = two_point(risk, 0.5, ratio)
        lines.append([risk, ratio, 0.5, n, c, f"{value(n, c, ratio):.4f}"])
    outcome = audit(lines, "--json")
    assert counts(outcome) == ("two_point", 18, 0)
    assert outcome.json["quantities"] == ["n", "c", quantity]


@pytest.mark.parametrize("heading", ["α", "Producer's risk"])
def test_a_nominal_producers_risk_may_stand_after_the_plan(heading, audit):
    lines = [f"β,μ/μ0,a,n,c,{heading}"]
    for risk, ratio in product(LEVELS, RATIOS):
        lines.append([risk, ratio, 0.5, *two_point(risk, 0.5, ratio)[:2], 0.05])
    assert counts(audit(lines, "--json")) == ("two_point", 12, 0)


def test_a_table_of_producers_risks(audit):
    n = single_size(0.1, 2, failing(0.5))
    risks = [f"{1 - passing(n, 2, ratio):.5f}" for ratio in RATIOS]
    lines = [",,,μ/μ0", ["P*", "m", "t/μ0", *RATIOS], [0.9, n, 0.5, *risks]]
    assert counts(audit(["Table 3. Producer's risk for c = 2", *lines], "--json")) == ("oc", 4, 0)
    assert counts(audit(["Table 3. OC values for c = 2", *lines], "--json")) == ("oc", 4, 3)


def test_a_plan_is_judged_with_the_acceptance_number_in_its_title(audit):
    n, c, _ = two_point(0.25, 0.5, 4)
    lines = ["β,μ/μ0,a,n", [0.25, 4, 0.5, n]]
    assert counts(audit([f"Plans with c = {c}", *lines], "--json")) == ("two_point", 1, 0)
    (found,) = audit([f"Plans with c = {c + 1}", *lines], "--json").json["differences"]
    assert found["unsafe"]
    assert found["real_confidence"] == pytest.approx(1 - passing(n, c + 1))
    assert "does not print c" in audit(lines).text


def test_a_misprint_beside_another_plan_gets_that_plans_value(audit):
    n = single_size(0.1, 6, failing(0.5))
    lines = ["P*,time_ratio,life_ratio,n,c,L(p)", f"0.9,0.5,2,{n},6,0.9990"]
    found = audit(lines, "--json").json["differences"][-1]
    assert found["computed"] == pytest.approx(passing(n, 6, 2))


@pytest.mark.parametrize(
    "title",
    [
        "Sample sizes at 95% confidence",
        "Sample sizes for a confidence level of 0.95",
        "Sample sizes for a consumer's risk of 0.05",
        "Sample sizes for consumer's risk β = 5 %",
        "Sample sizes, P* = 0.95",
    ],
)
def test_the_titles_confidence_comes_before_the_studys(title, audit):
    lines = [title, "c,t/μ0", ",0.5,1.0", [0, *(single_size(0.05, 0, failing(x)) for x in TIMES)]]
    outcome = audit(lines, "--json", study=WEIBULL + "confidence: 0.9")
    assert (*counts(outcome), outcome.json["warnings"]) == ("plans", 2, 0, [])


def test_the_titles_producers_risk_is_used(audit):
    rows = [*two_risk_rows(lambda n, c, _: (n, c))]
    lines = ["Plans (α = 0.01)", "β,μ/μ0,a = 0.5,,a = 1.0,", ",,n,c,n,c", *rows]
    found = audit(lines, "--json").json
    assert (found["producer_risk"], found["slip"]["kind"]) == (0.01, "producer_risk")
    assert found["unsafe"] > 0


@pytest.mark.parametrize("shape", ["shape parameter m = 3", "γ = 3", "a shape of 3"])
def test_another_shape_in_the_title_is_warned_of_under_any_letter(shape, audit):
    found = audit([f"Weibull with {shape}", "P*,c,0.5,1", "0.9,0,12,3"], "--json").json
    assert "beta = 3" in found["warnings"][0]


def test_lines_between_the_rows_change_an_input_or_are_noted(audit):
    rows = ["0.9,0,12,3", "0.9,1,21*,6"]
    found = audit(["P*,c,0.5,1", "β = 2", *rows, "β = 3", *rows], "--json").json
    assert (found["cells"], {x["shape"] for x in found["differences"]}) == (8, {"beta=3"})
    found = audit(["P*,c,0.5,1", *rows, "Second case", *rows], "--json").json
    assert any(note.startswith("Checked only once: 4 cells") for note in found["notes"])


def test_no_units_give_no_confidence(audit):
    (found,) = audit(["P*,c,0.5,1", "0.9,0,0,3"], "--json").json["differences"]
    assert (found["unsafe"], found["real_confidence"]) == (True, 0)


@pytest.mark.parametrize(
    ("lines", "table"),
    [
        (
            ["Success run (zero failures)", "Reliability,Confidence", ",90%,95%", "90%,22,29"],
            "success_run",
        ),
        (
            ["Confidence,Reliability,Allowed failures,Sample size", "95%,95%,0,59", "95%,95%,1,93"],
            "success_run",
        ),
        (["LTPD plans, 90% confidence", "c,LTPD", ",10,5", "0,22,45"], "ltpd"),
        (
            [
                "At 90 percent confidence",
                "Max. percent defective (LTPD),10,5",
                "Acceptance number (c),Minimum sample sizes",
                "0,22,45",
            ],
            "ltpd",
        ),
        (["r,Confidence level", ",60%,90%", "0,0.916,2.303"], "total_time"),
    ],
)
def test_industrys_tables(lines, table, audit):
    assert counts(audit(lines, "--json", study=f"tables: [{table}]")) == (table, 2, 0)


def test_wrong_sizes_are_not_taken_for_chances(audit):
    found = audit(["β,c,0.5,1.0", "0.005,0,4,1"], "--json").json
    assert (found["table"], found["unsafe"]) == ("plans", 2)


@pytest.mark.parametrize(
    "lines",
    [
        ["Sample sizes for a consumer's risk of 0.5 %", "c,t/μ0", ",0.5,1.0", "0,{},{}"],
        ["β,c,0.5,1.0", "0.5%,0,{},{}"],
        ["Consumer's risk (%),c,0.5,1.0", "0.5,0,{},{}"],
        ["c,t/μ0", ",0.5,1.0", "Consumer's risk = 0.5 %", "0,{},{}"],
    ],
)
def test_half_a_percent_is_no_half(lines, audit):
    def found(risk):
        sizes = [single_size(risk, 0, failing(time)) for time in TIMES]
        return audit([line.format(*sizes) for line in lines], "--json")

    assert counts(found(0.005)) == ("plans", 2, 0)
    assert found(0.5).json["unsafe"] == 2


def test_ltpds_below_one_percent(audit):
    sizes = [single_size(0.1, 0, p) for p in (0.005, 0.002)]
    lines = ["LTPD plans, 90% confidence", "c,LTPD", ",0.5%,0.2%", [0, *sizes]]
    assert counts(audit(lines, "--json", study="tables: [ltpd]")) == ("ltpd", 2, 0)
