import html
import io
import re
import signal
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import yaml

import lotlife
from lotlife.store.results import Results
from lotlife.tables.register import VIEWS
from lotlife.web.workers import Workers

HOME = "http://127.0.0.1:8105"


@pytest.fixture(scope="module")
def workers():
    started = Workers()
    yield started
    started.stop()


@pytest.fixture
def client(tmp_path, site_at):
    return site_at(tmp_path)


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": HOME}, 200),
        ({"Host": "localhost:8105"}, 200),
        ({"Host": "other.example:8105"}, 403),
        ({"Host": "127.0.0.1:9"}, 403),
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "http://127.0.0.1:9"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_only_our_own_pages_are_answered(client, headers, status):
    assert client.post("/verdict", headers=headers).status_code == status


def test_no_request_names_a_path(client, tmp_path):
    lotlife.plan(reliability=0.5, confidence=0.5, c=0).save(tmp_path / "plan.json")
    (tmp_path / "lot.csv").write_text("123456\n234567\n345678\n")
    named = {"plan": str(tmp_path / "plan.json"), "record": str(tmp_path / "lot.csv")}
    assert "not a saved plan" in client.post("/verdict", data=named).text
    assert "123456" not in client.post("/data", data=named).text
    query = {"reliability": 0.9, "confidence": 0.9, "c": 0, "save": tmp_path / "x", "from_": "x"}
    assert "n = 22" in client.get("/plan", query_string=query).text
    assert not (tmp_path / "x").exists()


def test_users_text_stays_text(client):
    text = '"><script>alert(1)</script>'
    file = io.BytesIO(f"{text} hours;{text}\n10;{text}\n20;b\n35;c\n".encode())
    for answer in (
        client.post(
            "/data",
            data={"record_file": (file, f"{text[:10]}.csv"), "record": f"</textarea>{text}"},
        ),
        client.get("/plan", query_string={"distribution": "formula", "cdf": text, "life": text}),
    ):
        assert "&lt;script&gt;" in answer.text
        assert "<script>" not in answer.text


def test_no_input_is_passed_over_in_silence(client):
    query = "/plan?reliability=0.9&confidence=0.9&c=0&accelerated=heat"
    assert 'id="activation_energy-error"' in client.get(query).text
    both = {"record": "10\n20\n35", "record_file": (io.BytesIO(b"11\n22\n33"), "a.csv")}
    assert "both a.csv and pasted text" in client.post("/data", data=both).text


def test_limits_and_no_results(client):
    for size, status in ((5_000_001, 400), (30_000_000, 413)):
        answer = client.post("/data", data={"record_file": (io.BytesIO(b"1" * size), "a.csv")})
        assert (answer.status_code, "limit of 5 MB" in answer.text) == (status, True)
    assert "holds no results" in client.get("/tables").text


def test_a_long_computation_holds_up_no_other_and_is_stopped(workers, monkeypatch):
    with ThreadPoolExecutor(2) as pool:  # until both have started
        list(pool.map(workers.run, [time.sleep] * 2, [0.2] * 2))
    monkeypatch.setattr(workers, "_seconds", 3)
    ended = []

    def endless():
        with pytest.raises(lotlife.InputError, match="limit of 3 s"):
            workers.run(time.sleep, 10**6)
        ended.append(True)

    thread = threading.Thread(target=endless)
    thread.start()
    assert workers.run(abs, -2) == 2
    thread.join()
    assert ended


def test_a_worker_that_died_while_idle_fails_no_request(workers):
    for worker in workers._idle:
        worker.process.kill()
        worker.process.join()
    assert workers.run(abs, -2) == 2


@pytest.mark.parametrize("ending", ["SIGKILL", "SIGHUP"])
def test_a_busy_worker_ends_with_its_server(ending):
    busy = "import os; os.write(1, b'busy\\n')\nwhile True: pass"
    code = f"from lotlife.web.workers import Workers; Workers().run(exec, {busy!r})"
    server = subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE)
    assert server.stdout.readline() == b"busy\n"
    server.send_signal(getattr(signal, ending))
    server.communicate(timeout=60)  # the pipe closes only when every worker has gone
    assert server.returncode == -getattr(signal, ending)


def test_a_port_in_use(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert run(f"serve --port {port}").refuses(f"port {port} is in use", "--port")


SHIPPED = {
    table
    for path in (Path(__file__).parents[2] / "config/studies").glob("*.yaml")
    if path.stem != "atlas"
    for table in yaml.safe_load(path.read_text("utf-8")).get("tables", ["plans"])
}


@pytest.mark.parametrize(
    "view", [each for each in VIEWS.values() if each.table in SHIPPED], ids=lambda each: each.name
)
def test_every_stored_table_shows_and_its_cells_lead_to_their_plans(view, built, site_at):
    studies = Results(built).built_studies()
    study = next(x for x in studies if view.table in studies[x]["definition"]["tables"])
    client = site_at(built)
    text = client.get("/tables", query_string={"study": study, "view": view.name}).text
    assert f"<h2>{html.escape(view.title, quote=False)}" in text.replace("&#39;", "'")
    links = re.findall(r'<td><a href="(/plan.*?)">(.*?)</a>', text)
    assert bool(links) == (
        "time_over" not in view.name
        and "time_times" not in view.name
        and view.name != "acceleration_factors"
    )
    for address, shown in links[len(links) // 3 :][:1]:
        answer = client.get(html.unescape(address))
        assert (answer.status_code, 'class="headline"' in answer.text) == (200, True)
        if view.quantities[0].column in ("n", "n1", "groups", "most_units"):
            assert re.search(rf"(=|is|at most) {shown}\b", answer.text.replace(",", ""))
