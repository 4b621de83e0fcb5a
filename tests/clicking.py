"""Using the site in a browser."""


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def downloaded(page, name, role="button"):
    """The file, under the name that the site gave it."""
    with page.expect_download() as event:
        page.get_by_role(role, name=name, exact=True).click()
    path = event.value.path().with_name(event.value.suggested_filename)
    event.value.save_as(path)
    return path
