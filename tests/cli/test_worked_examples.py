"""The five papers' examples, and published ones, through the command."""

import pytest

SURESH = "-d generalized_exponential --shape alpha=2 --life scale --specified 1000"
RAO = "-d marshall_olkin_exponential --shape alpha=2 --life scale --specified 1000"
GEETHA = "-d generalized_rayleigh --shape k=0 --specified 1000 --confidence 0.90"
SRI = (
    "-d exponentiated_inverse_rayleigh --life scale --specified 1000 -t 1000 --confidence 0.95 -c 2"
)
MARSHALL_OLKIN = "-d marshall_olkin_exponential --shape alpha="
BY_SHARE = "-d exponential --age 1 -t 1 --confidence 0.9"
SURESH_DATA = "33 47 55 56 104 176 182 220 239 246 320"


@pytest.mark.parametrize(
    ("arguments", "n", "c"),
    [
        (f"{SURESH} -t 2750 --confidence 0.75 -c 2", 4, 2),
        (f"{SURESH} -t 2750 --confidence 0.75 -c 2 --model poisson", 5, 2),
        (f"{RAO} -t 241 --confidence 0.75 -c 2", 32, 2),
        (f"{RAO} -t 602 --confidence 0.75 -c 1", 9, 1),
        (f"{GEETHA} -t 600 -c 3", 26, 3),
        (f"{GEETHA} -t 400 --good-life 2000 --producer-risk 0.05", 77, 5),
        (f"{SRI} --shape alpha=2 --shape beta=1", 8, 2),
        (f"{SRI} --shape beta=2 --shape alpha=1", 45, 2),
        (f"{BY_SHARE} --reliability 0.93 --good-reliability 0.98", 131, 5),
        (f"{MARSHALL_OLKIN}2 --specified 4050 --good-life 12110 -t 350 --confidence 0.9", 195, 7),
        # ReliaWiki's and Minitab's.
        (
            "--distribution weibull --shape beta=1.5 --life mean --specified 75 --test-time 60 "
            "--confidence 0.95 -c 0",
            5,
            0,
        ),
        (f"{BY_SHARE} --reliability 0.9 --good-reliability 0.985", 52, 2),
    ],
)
def test_plans(arguments, n, c, run):
    found = run("plan", arguments, "--json").json
    assert (found["n"], found["c"]) == (n, c)
    assert run("plan", arguments).out.startswith(f"n = {n}, c = {c},")


def test_geethas_minimum_ratios(run):
    assert 2.25 < run("plan", GEETHA, "-t 600 -c 3 --json").json["min_life_ratio"] <= 2.26
    printed = run("plan", GEETHA, "-t 400 -c 4 --json").json
    assert printed["n"] == 66
    assert 2020 < printed["needed_to_pass"] <= 2030  # the table rounds it up to 2.03


def test_sureshs_fit(run, tmp_path):
    (tmp_path / "data").write_text(SURESH_DATA)
    (found,) = run("fit", tmp_path / "data", "-d generalized_exponential --json").json
    assert found["shape"]["alpha"] == pytest.approx(2.23816, abs=5e-6)
    assert found["scale"] == pytest.approx(96.4603, abs=5e-5)
    assert found["log_likelihood"] == pytest.approx(-64.879244, abs=5e-7)
    assert found["ks_distance"] == pytest.approx(0.2200, abs=5e-5)


@pytest.mark.parametrize(
    ("data", "plan"),
    [
        (SURESH_DATA, "--n 11 -c 2 -t 50"),
        ("254 788 1054 1393 2216 2880 3593 4281 5180", "--n 9 -c 1 -t 602"),
    ],
)
def test_both_lots_are_accepted(data, plan, run, tmp_path):
    (tmp_path / "data").write_text(data)
    outcome = run("decide", tmp_path / "data", plan, "--json")
    assert (outcome.status, outcome.json["verdict"]) == (0, "accept")


def test_vijayaraghavans_plan_and_factors(run):
    at_aql, limiting = run(f"oc {MARSHALL_OLKIN}1.5 --n 130 -c 5 -t 300 --p 3% --p 7% --json").json[
        "points"
    ]
    assert (
        round(at_aql["life"]),
        round(at_aql["hazard_rate"], 6),
        round(at_aql["reliable_life"], 1),
    ) == (8047, 0.000102, 1019.8)
    assert round(limiting["p_accept"], 4) == 0.1013
