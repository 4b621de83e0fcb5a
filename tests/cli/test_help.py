import shlex

import pytest
import typer.main

import lotlife
from lotlife.cli.help import HELP
from lotlife.cli.main import app
from lotlife.web.situations import EXAMPLE_RECORD


@pytest.mark.parametrize("command", HELP)
def test_help_is_short_and_begins_with_examples_and_the_full_help_has_every_flag(
    command, run, monkeypatch
):
    monkeypatch.setenv("COLUMNS", "80")
    lines, whole = run(command, "--help").out.splitlines(), run(command, "--help-all").out.split()
    assert len(lines) <= 70 and max(map(len, lines)) <= 80
    assert any(line.startswith(f"  lotlife {command}") for line in lines[:8])
    parameters = typer.main.get_command(app).commands[command].params
    for each in (x for x in parameters if x.param_type_name == "option"):
        assert {*each.opts} & {word.rstrip(",") for word in whole}
    assert set(HELP[command].usual.split()) <= {each.name for each in parameters}


@pytest.mark.parametrize("command", ["plan", "decide", "oc", "fit"])
def test_every_example_runs_as_it_is_printed(command, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "old.csv").write_text(EXAMPLE_RECORD)
    (tmp_path / "lot.csv").write_text("result\n" + "pass\n" * 4)
    plan = lotlife.plan(reliability=0.5, confidence=0.9, c=0)
    plan.save_report("plan.pdf")
    plan.save_record_sheet("sheet.xlsx")
    lines = run(command, "--help").out.replace("\\\n", "").splitlines()
    examples = [shlex.split(line)[1:] for line in lines if line.startswith("  lotlife")]
    assert len(examples) == len(HELP[command].examples)
    for words in examples:
        outcome = run(words)
        assert (outcome.status in (0, 3), outcome.err) == (True, ""), words
