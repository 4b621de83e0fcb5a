import os
import shutil
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import sync_playwright

BROWSER = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)


@pytest.mark.skipif(not BROWSER and not os.environ.get("CI"), reason="Chromium is not installed")
def test_the_site_works_offline_on_a_phone(built):
    start = (built / "report/index.html").as_uri()
    waiting, anchors, links, trouble = [start], {}, set(), []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=BROWSER, args=["--disable-quic"])
        page = browser.new_page(viewport={"width": 375, "height": 700})
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", trouble.append)
        page.on("requestfailed", trouble.append)
        page.on(
            "request", lambda sent: sent.url.startswith(("file:", "data:")) or trouble.append(sent)
        )
        while waiting:
            if (url := waiting.pop()) in anchors:
                continue
            page.goto(url)
            assert page.evaluate("document.documentElement.scrollWidth") <= 375, url
            assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
            anchors[url] = page.evaluate(
                "[...document.querySelectorAll('[id]')].map(each => each.id)"
            )
            found = page.evaluate("[...document.links].map(link => link.href)")
            links.update(found)
            waiting += [link for link in found if link.endswith(".html")]
        browser.close()
    assert trouble == []
    assert len(anchors) == 1 + 13 + 5  # the index, the studies and the errata
    for link in links:
        parts = urlsplit(link)
        assert parts.scheme == "file"
        assert Path(unquote(parts.path)).is_file(), link
        assert not parts.fragment or parts.fragment in anchors[link.partition("#")[0]], link
