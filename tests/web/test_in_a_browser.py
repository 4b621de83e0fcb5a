"""The site as people use it. Its numbers must be the commands'."""

import re
import shlex
import shutil
import subprocess

import numpy as np
import pytest
import yaml
from clicking import downloaded, press
from pypdf import PdfReader

import lotlife

OLD = "hours\tstate\tbench\n" + "".join(
    f"{min(t, 1500):.0f}\t{'F' if t < 1500 else 'S'}\t{20 + k % 7}\n"
    for k, t in enumerate(1000 * np.random.default_rng(1).weibull(2, 40))
)


@pytest.fixture(scope="module")
def atlas(tmp_path_factory, checkout):
    """The atlas, for one confidence and fewer time ratios."""
    folder = tmp_path_factory.mktemp("atlas")
    study = yaml.safe_load((checkout / "config/studies/atlas.yaml").read_text())
    study |= {"confidence": 0.9, "time_ratio": [0.25, 0.5, 1]}
    (folder / "atlas.yaml").write_text(yaml.safe_dump(study))
    subprocess.run(["lotlife", "build", "atlas.yaml"], cwd=folder, check=True, capture_output=True)
    return folder / "results"


@pytest.fixture(scope="module")
def site(serve, atlas):
    return serve(atlas)


def agrees_with_its_command(page, run):
    command = shlex.split(page.inner_text(".command"))
    printed = run(command[1:]).text.replace(" - ", " ")
    shown = re.sub(r"(?<=\d),(?=\d{3})", "", " ".join(page.inner_text(".answer").split()))
    assert shown.replace(" - ", " ") == printed
    return True


def test_from_a_pasted_record_to_a_plan_to_a_verdict(page, site, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page.goto(site)
    page.get_by_role("link", name="Show a life, from old data").click()
    page.get_by_label("Or paste").fill(OLD)
    (tmp_path / "pasted.txt").write_text(OLD)
    press(page, "Read and fit")
    roles = page.locator(".columns option:checked").all_inner_texts()
    assert roles == ["time", "status", "left out"]
    page.get_by_label("Read bench as").select_option("ignore_column")
    press(page, "Read and fit")
    assert "--ignore-column 3" in page.inner_text(".command")
    (fit,) = lotlife.fit("pasted.txt", "weibull")
    assert f"β = {fit.shape['beta']:.3g}, characteristic life η = " in page.inner_text(".lead")
    printed = run(shlex.split(page.inner_text(".command"))[1:]).text
    assert page.inner_text("#answer li") in printed

    press(page, "Plan from these data")
    for label, text in {"Specified life": "800", "Confidence": "90%", "Test time": "800"}.items():
        page.get_by_label(label, exact=True).fill(text)
    press(page, "Find the plan")
    press(page, "c = 1")
    assert agrees_with_its_command(page, run)
    asked = {"specified": 800, "confidence": 0.9, "test_time": 800, "c": 1}
    n = lotlife.plan(from_="pasted.txt", **asked).n
    assert (
        f"n = {n}, c = 1" in PdfReader(downloaded(page, "Test plan (PDF)")).pages[0].extract_text()
    )
    shutil.copy(downloaded(page, "Save the plan"), tmp_path)

    press(page, "Judge a lot by it")
    for survivors, verdict in ((n - 2, "UNDECIDED"), (n - 1, "ACCEPT")):
        (tmp_path / "lot.csv").write_text(f"time,status,count\n310,F,1\n800,S,{survivors}\n")
        page.set_input_files("#record_file", "lot.csv")
        press(page, "Give the verdict")
        assert page.inner_text(".headline").startswith(verdict)
        assert agrees_with_its_command(page, run)
    assert "lot.csv" in PdfReader(downloaded(page, "Test report (PDF)")).pages[-1].extract_text()


def test_through_the_atlas_to_a_cells_plan(page, site, atlas, run):
    page.goto(f"{site}/tables")
    for label, choice in {"Distribution": "gamma", "Shape alpha": "2.5", "Life": "B10"}.items():
        page.get_by_label(label, exact=True).select_option(choice)
        page.wait_for_url(f"**/tables?*={choice}*")  # without pressing Show
    stored = lotlife.read("plans", atlas, distribution="gamma", shape_1=2.5, life="B10")
    assert [*map(int, page.locator("tbody td").all_inner_texts())] == list(stored["n"])
    assert page.locator("figure img").evaluate("x => x.decode().then(() => x.naturalWidth)") > 0
    assert f"0.90,2,{stored['n'][6]}," in downloaded(page, "CSV", "link").read_text("utf-8")
    page.locator("tbody td a").nth(7).click()
    assert page.inner_text(".headline") == f"n = {stored['n'][7]}, c = 2, test time 500"
    assert "Operating characteristic" in page.get_attribute("figure img", "alt")
    assert agrees_with_its_command(page, run)


def test_by_keyboard_an_error_stands_by_its_field_and_the_address_holds_the_inputs(page, site):
    page.goto(f"{site}/plan?situation=run")
    assert not page.get_by_label("Units in the lot").is_visible()
    page.get_by_label("Reliability", exact=True).focus()
    page.keyboard.type("0.95")
    page.keyboard.press("Tab")
    page.keyboard.type("195")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert "above 0 and below 1" in page.inner_text("#confidence-error")
    assert page.input_value("#reliability") == "0.95"
    page.fill("#confidence", "95")
    page.fill("#c", "0")
    press(page, "Find the plan")
    page.goto(page.url.partition("#")[0])
    assert page.inner_text(".headline") == "n = 59, c = 0"
    press(page, "Compare the schemes")
    press(page, "double")
    assert page.inner_text(".headline").startswith("n1 = ")
    page.select_option("#scheme", "finite_lot")
    assert page.get_by_label("Units in the lot").is_visible()
    assert page.inner_text("#answer").startswith("The inputs have changed.")
    assert not page.get_by_role("button", name="Save the plan").is_visible()


def test_a_reading_is_chosen_by_a_click_and_holds_for_that_record_alone(page, site, tmp_path):
    lotlife.plan(reliability=0.5, confidence=0.9, c=0).save(tmp_path / "plan.json")
    record = "unit,result,leak test\n1,pass,fail\n2,pass,pass\n3,pass,pass\n4,pass,pass\n"
    page.goto(f"{site}/verdict")
    page.get_by_label("Drop or choose a saved plan").set_input_files(tmp_path / "plan.json")
    page.get_by_label("Or paste").fill(record)
    press(page, "Give the verdict")
    assert "UNDECIDED" in page.inner_text(".answer") and "--" not in page.inner_text(".answer")
    press(page, "If 'leak test' has no bearing, then the lot passes.")
    assert "ACCEPT" in page.inner_text(".answer")
    assert "ignore=leak test" in page.inner_text(".command")
    assert "ACCEPT" in downloaded(page, "Test report (HTML)").read_text("utf-8")
    page.get_by_label("Or paste").fill(record.replace("2,pass,pass", "2,pass,fail"))
    press(page, "Give the verdict")
    assert "UNDECIDED" in page.inner_text(".answer")
