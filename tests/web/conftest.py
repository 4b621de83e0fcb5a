import os
import re
import shutil
import subprocess

import pytest
from playwright.sync_api import sync_playwright

BROWSER = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)


@pytest.fixture(scope="module")
def serve():
    """Starts the real command on a free port, and gives its address."""
    started = []

    def serve(results):
        command = ["lotlife", "serve", results, "--port", "0"]
        started.append(subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
        return re.search(r"http://\S+(?=/ )", started[-1].stdout.readline())[0]

    yield serve
    for process in started:
        process.terminate()
        process.communicate()
        assert process.returncode == 0


@pytest.fixture(scope="module")
def browser():
    if not BROWSER and not os.environ.get("CI"):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER, args=["--disable-quic"])


@pytest.fixture
def page(browser):
    """As narrow as a phone. It may neither break nor reach outside."""
    opened, trouble = browser.new_page(viewport={"width": 375, "height": 700}), []
    opened.set_default_timeout(90_000)
    opened.on("pageerror", trouble.append)
    opened.on("console", lambda said: "status of 400" in said.text or trouble.append(said.text))
    opened.on(
        "request",
        lambda sent: sent.url.startswith(("http://127.0.0.1:", "data:")) or trouble.append(sent),
    )
    yield opened
    assert opened.evaluate("document.documentElement.scrollWidth") <= 375
    opened.close()
    assert not trouble
