"""From a plan to its sheet, to the verdict and the report, in a browser and with no retyping."""

import re

import pytest
from clicking import downloaded, press
from pypdf import PdfReader
from sheets import fill_in

SEIZED = {"Serial number": "B-17", "Result": "Failed", "Remarks": "bearing seized"}


@pytest.fixture(scope="module")
def site(serve, tmp_path_factory):
    return serve(tmp_path_factory.mktemp("none"))


def fill(page, **typed):
    for name, text in typed.items():
        field = page.locator(f"[name={name}]:not([type=hidden])")
        field.select_option(text) if field.evaluate("x => x.options") else field.fill(text)


def words(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def to_the_report(page, site, rows, verdict):
    """From a page with a plan. Gives the report's words."""
    identifier = re.search(r"\w{4}-\w{4}", page.inner_text(".documents h2"))[0]
    lead = page.inner_text(".lead")
    page.get_by_text("Product, lot and other details").click()
    fill(page, detail_product="Fan <#2>", detail_lot="0042")
    sheet, plan = downloaded(page, "Record sheet (Excel)"), downloaded(page, "Test plan (PDF)")
    assert (sheet.name, plan.name) == (
        f"record-sheet-{identifier}.xlsx",
        f"test-plan-{identifier}.pdf",
    )
    assert lead in words(plan)

    page.goto(f"{site}/verdict")
    for entries, expected in (([], "There is no verdict yet"), (rows, verdict)):
        fill_in(sheet, entries)
        page.set_input_files("#record_file", sheet)
        press(page, "Give the verdict")
        assert page.inner_text(".lead") == expected
    assert page.inner_text(".loaded").startswith(f"Plan {identifier}: {lead}.")
    page.get_by_label("Author").fill("Tester")
    report = downloaded(page, "Test report (PDF)")
    assert report.name == f"test-report-{identifier}.pdf"
    for wanted in (verdict, f"Plan {identifier}", "Product Fan <#2>", "Lot 0042", "Author Tester"):
        assert wanted in words(report)
    return words(report)


def test_a_success_run(page, site):
    page.goto(site)
    page.get_by_role("link", name="Show a reliability").click()
    fill(page, reliability="95", confidence="95", c="0")
    press(page, "Find the plan")
    assert page.inner_text(".lead") == "59 units, no failure allowed"
    report = to_the_report(page, site, [{"Result": "Passed"}] * 58 + [SEIZED], "Reject the lot")
    assert re.search(r"B-17 \d+ failed bearing seized", report)


def test_an_htol_test(page, site):
    page.goto(site)
    page.get_by_role("link", name="Show a FIT rate in an oven").click()
    oven = {"activation_energy": "0.7", "use_temperature": "55", "test_temperature": "125"}
    fill(page, failure_rate="100", confidence="60", c="0", n="231", **oven)
    press(page, "Find the plan")
    assert page.inner_text(".lead") == "231 units × 511 h at 125 °C, no failure allowed"
    report = to_the_report(
        page, site, [{"Time": 511, "Result": "Survived"}] * 231, "Accept the lot"
    )
    assert "Run the test at 125 °C" in report


def test_a_plan_from_data(page, site):
    page.goto(site)
    page.get_by_role("link", name="Example: last year's test").click()
    assert not page.get_by_role("cell", name="Burr XII").is_visible()
    press(page, "Plan from these data")
    fill(page, specified="1,000", confidence="90", test_time="25", test_time_unit="d", c="2")
    press(page, "Find the plan")
    assert page.inner_text(".lead") == "26 units × 600 h, 2 failures allowed"
    rows = [SEIZED | {"Time": 530}] + [{"Time": 600, "Result": "Survived"}] * 25
    assert "failed at 530 h bearing seized" in to_the_report(page, site, rows, "Accept the lot")


def test_a_sequential_plan(page, site):
    page.goto(f"{site}/plan?situation=run")
    page.get_by_text("A good lot should pass too").click()
    fill(page, reliability="80", confidence="90", good_reliability="95")
    fill(page, scheme="sequential", group_size="10")
    press(page, "Find the plan")
    assert page.inner_text(".lead") == "Up to 60 units, tested in up to 6 stages"
    report = to_the_report(page, site, [SEIZED] + [{"Result": "Passed"}] * 19, "Accept the lot")
    assert "by stage 2 the plan accepts on at most 1" in report


def test_a_verdict_does_not_outlive_its_record(page, site):
    page.goto(f"{site}/plan?situation=run&reliability=50&confidence=90&c=0")
    plan = downloaded(page, "Test plan (PDF)")
    page.goto(f"{site}/verdict")
    page.set_input_files("#plan_file", plan)
    press(page, "Give the verdict")
    assert "4 units, no failure allowed" in page.inner_text(".loaded")
    assert page.locator("#failures").count() and not page.locator("#total_time, #history").count()
    page.fill("#record", "result\npass\npass\npass\npass")
    press(page, "Give the verdict")
    assert page.inner_text(".lead") == "Accept the lot"

    dropped = page.evaluate_handle(
        """() => {
            const data = new DataTransfer();
            data.items.add(new File(["result\\npass\\nfail\\npass\\npass"], "next.csv"));
            return data;
        }"""
    )
    page.dispatch_event(".drop:has(#record_file)", "drop", {"dataTransfer": dropped})
    assert "accept" not in page.inner_text("main").lower()
    press(page, "Give the verdict")
    assert page.inner_text(".lead") == "Reject the lot"


def test_the_site_says_when_it_is_busy(page, site):
    page.goto(f"{site}/plan?situation=run&reliability=50&confidence=90&c=0")
    held = []
    page.route("**/plan.pdf", lambda route: held.append(route))
    with page.expect_download():
        page.get_by_role("button", name="Test plan (PDF)").click()
        assert page.inner_text("#busy") == "Working…"
        while not held:
            page.wait_for_timeout(10)
        held[0].continue_()
    page.wait_for_selector("#busy:empty", state="attached")
