"""A real browser for the tests of the page."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

_NO_BACKGROUND_NETWORKING = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
_PATIENCE_MS = 30_000


# Not for the whole session: Playwright keeps an event loop running, which other tests would meet.
@pytest.fixture(scope="module")
def browser():
    found = shutil.which("chromium") or shutil.which("chromium-browser")
    if not found:
        pytest.skip("The tests of report.html need chromium on PATH.")
    expect.set_options(timeout=_PATIENCE_MS)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=found, args=_NO_BACKGROUND_NETWORKING)
        yield chromium
        chromium.close()


@pytest.fixture
def visit(browser):
    """Opens a run's page. Any error, dialog or request for something else fails the test."""
    contexts, trouble = [], []

    def open_page(run, view="", **options):
        address = (run.path / "report.html").as_uri()
        contexts.append(browser.new_context(offline=True, **options))
        page = contexts[-1].new_page()
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda asked: asked.url == address or trouble.append(asked.url))
        page.goto(address + view)
        if options.get("java_script_enabled", True):
            page.locator("#found:not(:empty), #sheet:not([hidden])").wait_for()
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert trouble == []
