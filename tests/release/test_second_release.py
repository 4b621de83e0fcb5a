"""What release 0d9170f offered, which every later one must too.

The files in second/ were recorded from that release and are never made again. They may be added to
in the same ways as the first release's.
"""

import html
import inspect
import json
import re
import shlex
from pathlib import Path

import pytest
import typer.main
from release.test_release import assert_kept

import lotlife
from lotlife.cli.main import app

HERE = Path(__file__).parent
NAMES, ANSWERS, SITE = (
    json.loads((HERE / f"second/{name}.json").read_text(encoding="utf-8"))
    for name in ("names", "answers", "site")
)


@pytest.mark.parametrize("command", ANSWERS)
def test_each_exit_status_and_json_value(command, run, monkeypatch):
    monkeypatch.chdir(HERE / "records")
    outcome, then = run(command, "--json"), ANSWERS[command]
    assert outcome.status == then["status"], outcome.err
    if then["json"] is None:
        assert outcome.out == ""
    else:  # where a search for a likelihood's peak stops depends on the processor's last bits
        is_fitted = command.startswith(("fit", "plan --from"))
        assert_kept(outcome.json, then["json"], 1e-5 if is_fitted else 1e-10)


@pytest.mark.parametrize("name", NAMES["library"])
def test_each_public_name_and_keyword(name):
    assert name in lotlife.__all__
    then, now = NAMES["library"][name], inspect.signature(getattr(lotlife, name)).parameters
    assert list(now)[: len(then["positional"])] == then["positional"]
    for keyword, default in then["keywords"].items():
        assert now[keyword].default == default or (
            default is None and now[keyword].default is inspect.Parameter.empty
        )


@pytest.mark.parametrize("name", NAMES["answers"])
def test_each_answer_class_and_attribute(name):
    then, empty = NAMES["answers"][name], getattr(lotlife, name)()
    assert isinstance(empty, {"dict": dict, "list": list}[then["is"]])
    assert set(then["attributes"]) <= set(dir(empty))


@pytest.mark.parametrize("command", NAMES["flags"])
def test_each_flag(command):
    options = typer.main.get_command(app).commands[command].params
    assert set(NAMES["flags"][command]) <= {flag for option in options for flag in option.opts}


@pytest.mark.parametrize("address", SITE)
def test_each_address_of_the_site(address, site_at, run):
    page, then = site_at(HERE.parent / "store/format-1").get(address), SITE[address]
    assert (page.status_code, page.mimetype) == (then["status"], then["type"])
    for field in then.get("fields", ()):
        assert f' name="{field}"' in page.text
    if "plan" in then:
        command = html.unescape(re.search('<pre class="command"><code>(.*?)</code>', page.text)[1])
        assert_kept(run([*shlex.split(command)[1:], "--json"]).json, then["plan"], 1e-10)
